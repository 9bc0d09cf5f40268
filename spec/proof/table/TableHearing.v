(** One node of Resync hears several announcements in a row, as each name does in [applyLists]. *)
From Raymond Require Export TableBatch.
Import Spec.Resync.

Lemma Along_plain a b sends : Forall (fun send => Announces (kind send) = false) sends -> Plain (Along a b sends).
Proof. intro H. apply Forall_forall. intros k Hk%in_Along. apply (proj1 (Forall_forall _ _) H _ Hk). Qed.

Section Hearing.
  Context {C : Config} (n : nat).

  Lemma Settle_facts s open :
    let step := Settle n s open in
    Known (fst step) = Known s /\ (using_ s = true -> using_ (fst step) = true) /\ (Known s = false -> snd step = []) /\
    From n (snd step) /\ Forall (fun send => Announces (kind send) = false) (snd step).
  Proof.
    unfold Settle, Assign, Points, From. destruct s as [[h|] [|x [|y q]] a u]; cbn; try easy;
      destruct (h =? n), u; cbn; try easy;
      repeat match goal with |- context [if ?guard then _ else _] => destruct guard; cbn end; now repeat constructor.
  Qed.

  Lemma Announce_from s to : From n (Announce n s to).
  Proof. unfold Announce. destruct (holder s); [|constructor]. now apply Forall_map, Forall_forall. Qed.

  Lemma Announce_shape s to b w :
    Plain w -> Shape (Known s && to b && (b <? size)) (Along n b (Announce n s to) ++ w).
  Proof.
    intro. destruct (Nat.ltb_spec b size).
    - rewrite Along_Announce, andb_true_r by easy. destruct (_ && _); [|easy].
      exists (Announcement (negb (Points s b))), w. now destruct (Points s b).
    - rewrite andb_false_r, Along_none; [easy|]. unfold Announce. destruct (holder s); [|easy].
      intros k (m & [= _ ->] & [?%in_Node _]%filter_In)%in_map_iff. lia.
  Qed.

  Fixpoint HearAll (say : nat -> Kind) p senders :=
    match senders with
    | [] => (p, [])
    | m :: others =>
        let first := Receive n p m (say m) in
        let next := HearAll say (fst first) others in
        (fst next, snd first ++ snd next)
    end.

  Lemma HearAll_ext say say' senders :
    (forall m, In m senders -> say m = say' m) -> forall p, HearAll say p senders = HearAll say' p senders.
  Proof.
    induction senders as [|m others IH]; intros H p; [easy|]. cbn. now rewrite H, IH by auto using in_eq, in_cons.
  Qed.

  Definition Waits p := Known (node p) = false -> exists c, Child c n = true /\ heard p c = false.

  Record Hears p senders (step : Peer * list Message) : Prop := {
    hears_up : up (fst step) = up p;
    hears_heard : heard (fst step) = fold_left (fun heard m => update heard m true) senders (heard p);
    hears_known : Known (node p) = true -> Known (node (fst step)) = true;
    hears_using : using_ (node p) = true -> using_ (node (fst step)) = true;
    hears_waits : Waits p -> Waits (fst step);
    hears_silent : Known (node (fst step)) = false -> snd step = [];
    hears_from : From n (snd step);
    hears_shape : forall b,
      Shape (negb (Known (node p)) && Known (node (fst step)) && up p b && (b <? size)) (Along n b (snd step)) }.

  Lemma Receive_says p m listed : Receive n p m (says m n listed) = OnAnnouncement n p m (eqb listed (Parent m =? n)).
  Proof. unfold says. now destruct (eqb _ _). Qed.

  Lemma hear_one p m listed : Hears p [m] (Receive n p m (says m n listed)).
  Proof.
    rewrite Receive_says, OnAnnouncement_eq. generalize (eqb listed (Parent m =? n)). intro mine. cbv zeta.
    assert (Hq : let q := Told n p m mine in
                 up q = up p /\ using_ (node q) = using_ (node p) /\
                 (Known (node p) = true -> Known (node q) = true) /\ Waits q).
    { unfold Told, Hear, Waits. destruct (Known (node p)) eqn:K; [destruct (retakes _ _); cbn; now rewrite ?K|].
      destruct mine; [easy|]. now destruct (Deduce_cases n (update (heard p) m true)) as [[-> _] | [-> ?]]. }
    pose proof (heard_Told n p m mine) as Hheard. revert Hq Hheard. generalize (Told n p m mine).
    intros q (Hup & Husing & Hknown & Hwaits) Hheard.
    destruct (Settle_facts (node q) (heard q)) as (K & ? & Hsilent & ? & Hplain).
    split; unfold Waits; cbn [Resume fst snd node up heard]; rewrite ?K, <- ?Husing; try easy.
    - intro E. rewrite (Hsilent E). unfold Announce. unfold Known in E.
      now destruct (holder (node q)), (Known (node p)).
    - apply Forall_app. split; [|easy]. destruct (Known (node p)); [constructor | apply Announce_from].
    - intro b. rewrite Along_app. destruct (Known (node p)); [|apply Announce_shape]; now apply Along_plain.
  Qed.

  Lemma hear_all (listed : nat -> bool) senders :
    forall p, Hears p senders (HearAll (fun m => says m n (listed m)) p senders).
  Proof.
    induction senders as [|m others IH]; intro p.
    - split; cbn [HearAll fst snd]; try easy; [constructor|]. intro. destruct (Known _); constructor.
    - cbn [HearAll]. destruct (hear_one p m (listed m)) as [Hup Hheard Hknown ? ? Hsilent ? Hshape].
      set (first := Receive _ _ _ _) in *. destruct (IH (fst first)) as [? Hheard' Hknown' ? ? Hsilent' ? Hshape'].
      set (next := HearAll _ _ _) in *. clearbody first next. split; cbn [fst snd]; auto.
      + congruence.
      + now rewrite Hheard', Hheard.
      + intro E. rewrite Hsilent', Hsilent; try easy.
        destruct (Known (node (fst first))); [now rewrite Hknown' in E | easy].
      + now apply Forall_app.
      + intro b. specialize (Hshape b). specialize (Hshape' b). rewrite Along_app, Hup in *.
        destruct (Known (node (fst first))).
        * rewrite Hknown' by easy. cbn in Hshape'. destruct (_ && _); [|now apply Forall_app].
          destruct Hshape as (k & w & -> & ? & ?). do 2 eexists. repeat split; [easy | now apply Forall_app].
        * rewrite Hsilent by easy. now destruct (Known (node p)); [discriminate Hknown|].
  Qed.

  Lemma heard_after senders k :
    forall heard, fold_left (fun heard m => update heard m true) senders heard k = contains senders k || heard k.
  Proof.
    induction senders as [|m others IH]; intro heard; [easy|]. cbn. rewrite IH. unfold update.
    destruct (k =? m); [apply orb_true_r | easy].
  Qed.

  (** ** The names that nobody has touched *)

  Definition Idle p := node p = Start None \/ node p = Start (Some (Parent n)).
  Definition Unlisted := Forall (fun send => kind send = says n (to send) false).

  Lemma Announce_idle p to : Idle p -> Unlisted (Announce n (node p) to).
  Proof.
    intros [-> | ->]; [constructor|]. apply Forall_map, Forall_forall. intros b _. unfold says. cbn.
    now destruct (Parent n =? b).
  Qed.

  Lemma unlisted_held x p step : Idle (fst step) -> Unlisted (snd step) -> held n x (node p) step = [].
  Proof.
    intros Hidle H. unfold held, entered.
    replace (using_ (node (fst step))) with false by now destruct Hidle as [-> | ->].
    induction H as [|send sends E _ IH]; [easy|]. cbn [flat_map]. rewrite <- app_assoc, IH. unfold add. rewrite E.
    unfold says. now destruct (Parent n =? to send).
  Qed.

  Lemma unlisted_length greets b sends :
    Unlisted sends -> Shape greets (Along n b sends) -> length (Along n b sends) = Count greets.
  Proof.
    intro H. assert (Hall : Forall (fun k => Announces k = true) (Along n b sends)).
    { apply Forall_forall. intros k E%in_Along%(proj1 (Forall_forall _ _) H). cbn in E. subst. apply says_announces. }
    assert (Hnone : forall w, Forall (fun k => Announces k = true) w -> Plain w -> w = []).
    { intros w [|] Hplain; [easy|]. inversion Hplain. congruence. }
    destruct greets; [intros (k & w & E & _ & ?); rewrite E in *; inversion Hall; now rewrite (Hnone w)|].
    intro. now rewrite (Hnone _ Hall).
  Qed.

  Hypothesis tree : IsTree.

  Lemma idle_hears p m :
    Link m n = true -> Idle p -> let step := Receive n p m (says m n false) in Idle (fst step) /\ Unlisted (snd step).
  Proof.
    intros L Hidle. cbv zeta. rewrite Receive_says, OnAnnouncement_eq. cbv zeta.
    assert (Hq : Idle (Told n p m (eqb false (Parent m =? n)))).
    { unfold Told, Hear, retakes, Idle, with_holder. cbn [with_heard node].
      destruct Hidle as [E | E]; rewrite E; cbn; rewrite ?E; cbn.
      - destruct (Nat.eqb_spec (Parent m) n); cbn.
        + destruct (Deduce_cases n (update (heard p) m true)) as [[-> _] | [-> _]]; auto.
        + destruct (orb_prop _ _ L) as [? | ?]; rewrite Child_spec in *; [easy | right]. unfold Start. now do 2 f_equal.
      - destruct (_ && _) eqn:R; [|auto]. reflect_all. assert (Hc : Child m n = true) by easy.
        apply (Child_asym tree), not_true_iff_false in Hc. destruct Hc. apply Child_spec.
        pose proof (Link_neq _ _ L). now destruct (Link_nodes tree _ _ L). }
    revert Hq. generalize (Told n p m (eqb false (Parent m =? n))). intros q Hq. unfold Idle at 1.
    cbn [Resume fst snd node].
    replace (Settle n (node q) (heard q)) with (node q, @nil Message)
      by (unfold Settle, Assign; destruct Hq as [-> | ->]; now destruct (_ && _)).
    split; [easy|]. cbn [snd]. rewrite app_nil_r. destruct (Known _); [constructor | now apply Announce_idle].
  Qed.
End Hearing.
