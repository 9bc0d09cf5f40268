(** What each method of the table is to each name, whatever the network is like. *)
From Raymond Require Export TableHearing.
Import Spec.Resync.

Lemma contains_spec l x : contains l x = true <-> In x l.
Proof. apply (Queued_spec (St None l false false)). Qed.

Lemma entered_same x s s' : using_ s' = using_ s -> entered x s s' = [].
Proof. unfold entered. intros ->. now rewrite andb_negb_r. Qed.

Section Methods.
  Context {C : Config} (tree : IsTree) (n : nat).

  (** What holds of a table between two calls. *)
  Record Sane t : Prop := {
    sane_idle : Idle n (rest t);
    sane_known : forall x, Known (nodeOf t x) = ready t;
    sane_ended : forall m, ended t m = true -> Link m n = true /\ ready t = false;
    sane_waits :
      ready t = false -> (forall m, heard (rest t) m = false) /\ exists c, Child c n = true /\ ended t c = false }.

  (** To x, a call on t that gave [result] was that step of Resync. *)
  Record Acts t (result : Table * list Effect) x (step : Peer * list Message) : Prop := {
    acts_view : view (fst result) x = fst step;
    acts_sends : Carries n (snd result) x (snd step);
    acts_entry : Entries x (snd result) = length (entered x (nodeOf t x) (nodeOf (fst result) x)) }.

  Lemma boot_view x : view (boot n) x = Boot n.
  Proof. now destruct x. Qed.

  Lemma boot_sane : Sane (boot n).
  Proof.
    split; [| now intros [] | easy |]; unfold Idle, ready; cbn;
      destruct (Deduce_cases n nobody) as [[-> _] | [-> ?]]; now auto.
  Qed.

  (** ** take *)

  Section Take.
    Context (t : Table) (y : nat) (change : NodeState -> NodeState).

    Let event p := Resume n p (change (node p)).

    Lemma take_node x : nodeOf (fst (take t y event)) x = if x =? y then node (fst (event (view t y))) else nodeOf t x.
    Proof.
      unfold nodeOf at 1. cbn [take fst names rest]. rewrite get_set. destruct (x =? y); [|easy].
      now destruct (equals _ _).
    Qed.

    Lemma take_acts x : Acts t (take t y event) x (if x =? y then event (view t x) else (view t x, [])).
    Proof.
      destruct (Settle_facts n (change (nodeOf t y)) (heard (rest t))) as (_ & _ & _ & Hfrom & Hplain). split.
      - unfold view at 1. rewrite take_node. now destruct (Nat.eqb_spec x y) as [-> | _].
      - intro b. cbn [take snd]. rewrite To_app, To_entered, app_nil_r, (To_map n b (Signal y)), Read_signals by easy.
        split; [|now destruct (Nat.eqb_spec x y) as [-> | _]].
        cbn [event Resume snd peerOf node heard]. now induction (Along_plain n b _ Hplain).
      - rewrite take_node. cbn [take snd].
        rewrite Entries_app, (proj1 (only_sends _ _ x _)), Entries_entered, Nat.eqb_sym.
        destruct (Nat.eqb_spec x y) as [-> | _]; [easy | now rewrite entered_same].
    Qed.

    Lemma take_sane : Sane t -> Known (change (nodeOf t y)) = Known (nodeOf t y) -> Sane (fst (take t y event)).
    Proof.
      intros [? Hknown ? ?] E. split; try easy. intro x. rewrite take_node. destruct (x =? y); [|apply Hknown].
      cbn [event Resume fst node]. rewrite (proj1 (Settle_facts n _ _)). cbn [view peerOf node]. rewrite E.
      apply Hknown.
    Qed.
  End Take.

  (** ** connect and disconnect *)

  Lemma connect_node t m x : nodeOf (fst (connect n t m)) x = nodeOf t x.
  Proof. unfold nodeOf. cbn [connect stepAll fst names rest]. rewrite get_replaceAll. now destruct (get _ _). Qed.

  Lemma connect_sane t m : Sane t -> Sane (fst (connect n t m)).
  Proof. intros []. split; try easy. intro. now rewrite connect_node. Qed.

  Lemma connect_acts t m x : Sane t -> Acts t (connect n t m) x (OnConnect n (view t x) m).
  Proof.
    intros [Hidle Hknown _ _].
    assert (H : forall x, Holds n (snd (stepAll n t (fun _ p => OnConnect n p m) (OnConnect n (rest t) m))) x
                  (nodeOf t x) (nodeOf t x) (snd (OnConnect n (view t x) m)) (snd (OnConnect n (rest t) m))).
    { intro y. apply (stepAll_holds n t (fun _ p => OnConnect n p m)); try apply Announce_from.
      intro E. unfold view, nodeOf. rewrite E, peerOf_rest. split; [easy|]. now apply unlisted_held, Announce_idle. }
    assert (Hshape : forall s b, Shape (Known s && (m =? b) && (b <? size)) (Along n b (Announce n s (Nat.eqb m)))).
    { intros. rewrite <- app_nil_r. apply Announce_shape. constructor. }
    split.
    - unfold view at 1. now rewrite connect_node.
    - apply (flush_carries n _ _ _ _ _ (fun b => ready t && (m =? b) && (b <? size)) H).
      + intros y b. rewrite <- (Hknown y). apply Hshape.
      + intro b. apply unlisted_length; [now apply Announce_idle | apply Hshape].
    - rewrite connect_node. cbn [connect snd]. rewrite Entries_flush. apply H.
  Qed.

  Lemma disconnect_view t m x : view (disconnect t m) x = OnDisconnect (view t x) m.
  Proof.
    unfold view, disconnect. rewrite nodeOf_forget. unfold nodeOf. cbn [names rest]. rewrite get_replaceAll.
    now destruct (get _ _).
  Qed.

  Lemma disconnect_sane t m : Sane t -> Sane (disconnect t m).
  Proof.
    intros [Hidle Hknown Hended Hwaits]. split.
    - unfold Idle in *. cbn. destruct Hidle as [-> | ->]; auto.
    - intro x. change (Known (node (view (disconnect t m) x)) = ready t). rewrite disconnect_view. apply Hknown.
    - intro k. cbn. unfold update. destruct (k =? m); [easy | apply Hended].
    - intros (? & c & ? & ?)%Hwaits. cbn. unfold update. split; [intro | exists c]; now compare_all.
  Qed.

  (** ** applyLists *)

  Definition say t x m := says m n (contains (lists t m) x).

  Lemma applyList_holds t m x :
    Link m n = true -> Idle n (rest t) ->
    let step := Receive n (view t x) m (say t x m) in
    view (fst (applyList n t m)) x = fst step /\
    Holds n (snd (applyList n t m)) x (nodeOf t x) (node (fst step)) (snd step)
          (snd (Receive n (rest t) m (says m n false))).
  Proof.
    intros L Hidle. cbv zeta. unfold applyList. set (t' := Snapshot _ _ _ _).
    set (event y p := Receive n p m (says m n (contains (lists t m) y))).
    assert (E : nodeOf t' x = nodeOf t x).
    { unfold nodeOf. cbn [t' names rest]. rewrite get_putIfAbsent.
      now destruct (get _ _), (contains (lists t m) x). }
    change (Receive n (view t x) m (say t x m)) with (event x (peerOf t' (nodeOf t x))). rewrite <- E. fold (view t' x).
    destruct (hear_one n (view t' x) m (contains (lists t m) x)) as [Hup Hheard _ _ _ _ ? _].
    destruct (hear_one n (rest t) m false) as [Hup' Hheard' _ _ _ _ ? _].
    assert (Hunstored : get (names t') x = None ->
              event x (view t' x) = Receive n (rest t) m (says m n false) /\
              held n x (node (rest t')) (Receive n (rest t) m (says m n false)) = []).
    { intro Hnone. split; [|apply unlisted_held; now apply idle_hears].
      unfold view, nodeOf, event. rewrite Hnone, peerOf_rest. cbn [t' names] in Hnone. rewrite get_putIfAbsent in Hnone.
      now destruct (get _ _), (contains (lists t m) x). }
    split; [apply (stepAll_view n t' event _ x Hunstored) | now apply (stepAll_holds n t' event _ x Hunstored)];
      unfold event; now rewrite ?Hup, ?Hup', ?Hheard, ?Hheard'.
  Qed.

  Lemma applyEach_kept senders k :
    forall t, let t' := fst (applyEach n t senders) in
    lists t' k = (if contains senders k then [] else lists t k) /\ ended t' k = negb (contains senders k) && ended t k.
  Proof.
    induction senders as [|m others IH]; intro t; [easy|]. cbn [applyEach fst].
    destruct (IH (fst (applyList n t m))) as [-> ->].
    cbn. unfold update. fold (contains others k). now destruct (k =? m), (contains others k).
  Qed.

  Lemma applyEach_senders senders : forall t, Senders (snd (applyEach n t senders)) = senders.
  Proof.
    induction senders as [|m others IH]; intro t; [easy|]. cbn [applyEach snd]. unfold applyList at 1.
    rewrite Senders_app, stepAll_senders. cbn [app Senders flat_map]. f_equal. apply IH.
  Qed.

  Lemma applyEach_holds x senders :
    NoDup senders -> (forall m, In m senders -> Link m n = true) -> forall t, Idle n (rest t) ->
    let result := applyEach n t senders in
    let step := HearAll n (say t x) (view t x) senders in
    let ofRest := HearAll n (fun m => says m n false) (rest t) senders in
    rest (fst result) = fst ofRest /\ Idle n (fst ofRest) /\ Unlisted n (snd ofRest) /\
    view (fst result) x = fst step /\
    Holds n (snd result) x (nodeOf t x) (node (fst step)) (snd step) (snd ofRest).
  Proof.
    induction 1 as [|m others Hnew _ IH]; intros L t Hidle; cbn [applyEach HearAll fst snd].
    { repeat split; try easy; [constructor | now rewrite entered_same]. }
    destruct (applyList_holds t m x (L m (in_eq _ _)) Hidle) as [Hview [Hown Hends Hentry]].
    destruct (idle_hears n tree (rest t) m (L m (in_eq _ _)) Hidle) as [Hidle' ?].
    specialize (IH (fun k Hk => L k (in_cons _ _ _ Hk)) (fst (applyList n t m)) Hidle'). cbv zeta in IH.
    rewrite (HearAll_ext n (say _ x) (say t x)) in IH
      by (intros k Hk; unfold say; cbn [applyList stepAll fst lists]; now rewrite update_other by congruence).
    change (nodeOf (fst (applyList n t m)) x) with (node (view (fst (applyList n t m)) x)) in IH. rewrite Hview in IH.
    change (rest (fst (applyList n t m))) with (fst (Receive n (rest t) m (says m n false))) in IH.
    destruct IH as (? & ? & ? & ? & [Hown' Hends' Hentry']). repeat split; try easy; [now apply Forall_app | ..].
    - intro b. rewrite To_app, filter_app, Along_app, flat_map_app. f_equal; [apply Hown | apply Hown'].
    - intro b. unfold ranked. rewrite To_app, filter_app, Along_app, map_app. f_equal; [apply Hends | apply Hends'].
    - rewrite Entries_app, Hentry. change (Entries x (Heard m :: ?l)) with (Entries x l). rewrite Hentry'.
      pose proof (hears_using _ _ _ _ (hear_one n (view t x) m (contains (lists t m) x))) as Hfirst.
      pose proof (hears_using _ _ _ _ (hear_all n (fun m => contains (lists t m) x) others
                                         (fst (Receive n (view t x) m (say t x m))))) as Hnext.
      revert Hfirst Hnext. unfold entered, say. cbn [view peerOf node].
      repeat (destruct (using_ _)); cbn; intuition congruence.
  Qed.

  Lemma in_neighbours m : In m (neighbours n) <-> Link m n = true.
  Proof.
    unfold neighbours, children. rewrite in_app_iff, !filter_In, in_Node. pose proof (Link_nodes tree m n) as H.
    unfold Link in *. rewrite orb_true_iff in *. tauto.
  Qed.

  Lemma neighbours_differ : NoDup (neighbours n).
  Proof.
    unfold neighbours, children. pose proof (NoDup_filter (Child n) (seq_NoDup size 0)) as Hparent.
    fold Node in Hparent.
    assert (Hdisjoint : forall c, In c (filter (fun c => Child c n) Node) -> ~ In c (filter (Child n) Node)).
    { intros c [_ H%(Child_asym tree)]%filter_In [_ ?]%filter_In. congruence. }
    pose proof (NoDup_filter (fun c => Child c n) (seq_NoDup size 0)) as Hchildren. fold Node in Hchildren.
    induction Hchildren as [|c l ? _ IH]; [easy|]. constructor; [|auto using in_cons].
    rewrite in_app_iff. specialize (Hdisjoint c (in_eq _ _)). tauto.
  Qed.

  Definition whole t := filter (ended t) (neighbours n).

  Section ApplyLists.
    Context t (idle : Idle n (rest t)) (known : forall x, Known (nodeOf t x) = ready t)
      (linked : forall m, ended t m = true -> Link m n = true) (waits : Waits n (rest t))
      (due : ready t = true \/ forall c, Child c n = true -> ended t c = true).

    Lemma contains_whole m : contains (whole t) m = ended t m.
    Proof. apply eq_true_iff_eq. unfold whole. rewrite contains_spec, filter_In, in_neighbours. intuition. Qed.

    Let each x := applyEach_holds x (whole t) (NoDup_filter _ neighbours_differ)
                    (fun m H => proj1 (in_neighbours m) (proj1 (proj1 (filter_In _ _ _) H))) t idle.

    (** All names learn their holders at once. *)
    Lemma all_learn p step :
      Hears n p (whole t) step -> Known (node p) = ready t -> Waits n p -> Known (node (fst step)) = true.
    Proof.
      intros [_ Hheard Hknown _ Hwaits _ _ _] K W. destruct due as [? | Hall]; [apply Hknown; congruence|].
      destruct (Known (node (fst step))) eqn:E; [easy|]. destruct (Hwaits W E) as (c & Hc%Hall & H).
      now rewrite Hheard, heard_after, contains_whole, Hc in H.
    Qed.

    Lemma name_learns x : Known (node (fst (HearAll n (say t x) (view t x) (whole t)))) = true.
    Proof. apply (all_learn (view t x)); [apply hear_all | apply known |]. unfold Waits. cbn. now rewrite known. Qed.

    Lemma rest_learns : Known (node (fst (HearAll n (fun m => says m n false) (rest t) (whole t)))) = true.
    Proof. apply (all_learn (rest t)); [apply (hear_all n (fun _ => false)) | easy..]. Qed.

    Lemma applyLists_view x : view (fst (applyLists n t)) x = fst (HearAll n (say t x) (view t x) (whole t)).
    Proof. unfold view at 1. cbn [applyLists fst]. rewrite nodeOf_forget. apply each. Qed.

    Lemma applyLists_kept m :
      let t' := fst (applyLists n t) in lists t' m = (if ended t m then [] else lists t m) /\ ended t' m = false.
    Proof.
      cbn [applyLists fst forget lists ended]. fold (whole t). destruct (applyEach_kept (whole t) m t) as [-> ->].
      rewrite contains_whole. now destruct (ended t m).
    Qed.

    Lemma applyLists_rest : rest (fst (applyLists n t)) = fst (HearAll n (fun m => says m n false) (rest t) (whole t)).
    Proof. apply (each 0). Qed.

    Lemma applyLists_ready : ready (fst (applyLists n t)) = true.
    Proof. unfold ready. rewrite applyLists_rest. apply rest_learns. Qed.

    Lemma applyLists_sane : Sane (fst (applyLists n t)).
    Proof.
      split; rewrite ?applyLists_ready, ?applyLists_rest; [apply (each 0) | | | easy].
      - intro x. change (Known (node (view (fst (applyLists n t)) x)) = true). rewrite applyLists_view.
        apply name_learns.
      - intro m. now rewrite (proj2 (applyLists_kept m)).
    Qed.

    Lemma applyLists_acts x : Acts t (applyLists n t) x (HearAll n (say t x) (view t x) (whole t)).
    Proof.
      pose proof (fun x => proj2 (proj2 (proj2 (proj2 (each x))))) as H. split; [apply applyLists_view | |].
      - apply (flush_carries n _ _ _ _ _ (fun b => negb (ready t) && true && up (rest t) b && (b <? size)) H).
        + intros y b. rewrite <- (name_learns y), <- (known y).
          apply (hear_all n (fun m => contains (lists t m) y) (whole t) (view t y)).
        + intro b. apply unlisted_length; [apply (each 0)|]. rewrite <- rest_learns.
          apply (hear_all n (fun _ => false)).
      - change (nodeOf (fst (applyLists n t)) x) with (node (view (fst (applyLists n t)) x)). rewrite applyLists_view.
        cbn [applyLists snd]. rewrite Entries_flush. apply H.
    Qed.
  End ApplyLists.
End Methods.
