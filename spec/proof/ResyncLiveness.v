(** Resync.tla: once the faults stop, all links come up, all nodes hear each
    other, and from then on the network delivers as Service.v needs. *)
From Raymond Require Export Liveness ResyncSafety.
Import Spec.Resync.

Definition Finally (P : nat -> Prop) := exists t, forall u, t <= u -> P u.

Lemma finally_mono {P Q : nat -> Prop} : Finally P -> (forall u, P u -> Q u) -> Finally Q.
Proof. intros [t ?] ?. exists t. auto. Qed.

Lemma finally_stable {t} {P : nat -> Prop} : Eventually t P -> (forall u, P u -> P (S u)) -> Finally P.
Proof. intros (u & _ & ?) ?. exists u. induction 1; auto. Qed.

Lemma finally_if (guard : bool) P : (guard = true -> Finally P) -> Finally (fun u => guard = true -> P u).
Proof. destruct guard; intro H; [now apply (finally_mono (H eq_refl)) | now exists 0]. Qed.

Lemma finally_all (P : nat -> nat -> Prop) m : (forall n, Finally (P n)) -> Finally (fun u => forall n, n < m -> P n u).
Proof.
  intro H. induction m as [|m [t IH]]; [now exists 0|]. destruct (H m) as [t' Hm]. exists (t + t'). intros u Hu n Hn.
  destruct (Nat.eq_dec n m) as [-> | ?]; [apply Hm | apply IH]; lia.
Qed.

Section ResyncLiveness.
  Context {C : Config} (tree : IsTree).

  Lemma finally_links (P : nat -> nat -> nat -> Prop) :
    (forall a b, Link a b = true -> Finally (P a b)) -> Finally (fun u => forall a b, Link a b = true -> P a b u).
  Proof.
    intro H. eapply finally_mono.
    - apply (finally_all (fun a u => forall b, b < size -> Link a b = true -> P a b u) size). intro a.
      apply (finally_all (fun b u => Link a b = true -> P a b u)). intro b. apply finally_if, H.
    - intros u Hall a b L. destruct (Link_nodes tree a b L). now apply Hall.
  Qed.

  (** A fair behaviour without faults, from any reachable state on. *)
  Record Calm (state : nat -> State) (action : nat -> option Action) : Prop := {
    calm_steps : Behaviour (state 0) Next state action;
    calm_fair : forall m n, WF Next state action (Release n) /\ WF Next state action (Deliver m n) /\
                            WF Next state action (Notice m n) /\ WF Next state action (Connect m n);
    calm_structure : forall t, exists last, Structure (state t) last;
    calm_faults : forall t, faults (state (S t)) = faults (state t) }.

  Definition from_on {A} (t : nat) (f : nat -> A) := fun u => f (u + t).

  Lemma WF_from_on state action t a : WF Next state action a -> WF Next (from_on t state) (from_on t action) a.
  Proof.
    intros H i. destruct (H (i + t)) as (j & ? & ?). exists (j - t). unfold from_on. rewrite Nat.sub_add by lia.
    split; [lia | easy].
  Qed.

  Lemma Calm_from_on {state action} t : Calm state action -> Calm (from_on t state) (from_on t action).
  Proof.
    intros [[_ Hsteps] Hfair Hstructure Hfaults]. split.
    - split; [easy | intro u; apply Hsteps].
    - intros m n. repeat split; now apply WF_from_on, Hfair.
    - intro. apply Hstructure.
    - intro. apply Hfaults.
  Qed.

  Lemma Spec_Calm state action :
    Spec state action -> FaultsStop state -> exists t, Calm (from_on t state) (from_on t action).
  Proof.
    intros [Hbehaviour Hfair] [t Hfaults]. exists t. split.
    - split; [easy | intro u; apply Hbehaviour].
    - intros m n. repeat split; now apply WF_from_on, Hfair.
    - intro. apply (reachable_Structure tree), (always_reachable Hbehaviour).
    - intro u. unfold from_on. now rewrite (Hfaults (S u + t)), (Hfaults (u + t)) by lia.
  Qed.

  (** ** What an event leaves as it is *)

  Lemma Told_keeps n p m mine :
    queue (node (Told n p m mine)) = queue (node p) /\ using_ (node (Told n p m mine)) = using_ (node p).
  Proof. unfold Told, Hear. now destruct (Known _); [destruct (retakes _ _)|]. Qed.

  Section Event.
    Context {s action n p hello rest} (event : Event s action n p hello rest).

    Lemma event_steady : MovesUp 0 n (node (peer s n)) (node p).
    Proof.
      destruct event as [| | m n mine]; [now apply own_event_steady | apply OnMessage_steady |].
      unfold MovesUp. now destruct (Told_keeps n (peer s n) m mine) as [-> _].
    Qed.

    Lemma event_keeps_queued x : In x (queue (node (peer s n))) -> In x (queue (node p)) \/ x = n /\ action = GiveUp n.
    Proof.
      destruct event as [? ? ? _ [[_ ->] | [[_ ->] | [? ->]]] | m n k | m n mine]; cbn [with_node node].
      - rewrite in_OnRequest. tauto.
      - tauto.
      - rewrite in_Withdraw. destruct (Nat.eq_dec x n); tauto.
      - rewrite OnMessage_eq. cbn. destruct (Asks k); rewrite ?in_app_iff; tauto.
      - destruct (Told_keeps n (peer s n) m mine) as [-> _]. tauto.
    Qed.

    Lemma event_keeps_using : using_ (node p) = using_ (node (peer s n)) \/ action = Release n.
    Proof.
      destruct event as [? ? ? _ [[_ ->] | [[? _] | [_ ->]]] | | ]; cbn [with_node node]; rewrite ?OnMessage_eq; auto.
      left. apply Told_keeps.
    Qed.

    Lemma event_keeps_heard a b : heard (peer s a) b = true -> heard (peer (Finish s n p hello rest) a) b = true.
    Proof.
      rewrite Finish_peer. unfold update. destruct (Nat.eqb_spec a n) as [-> | _]; [|easy]. cbn [with_node heard].
      destruct event; try easy. rewrite heard_Told. unfold update. now compare_all.
    Qed.

    Lemma event_wire a b :
      exists new, action = Deliver a b /\ wire (Finish s n p hello rest) a b = tl (wire s a b) ++ new \/
                  action <> Deliver a b /\ wire (Finish s n p hello rest) a b = wire s a b ++ new.
    Proof.
      assert (exists new, wire (Finish s n p hello rest) a b = rest a b ++ new) as [new ->].
      { cbn. destruct (_ && _); [eauto | exists []; now rewrite app_nil_r]. }
      exists new. destruct event as [| m n ? ? _ E | m n ? ? _ E]; [right; intuition congruence | ..];
        unfold rewire; compare_all; subst; cbn; rewrite ?E; intuition congruence.
    Qed.
  End Event.

  (** ** First, all links come up *)

  Lemma calm_up s action s' a b :
    Next s action = Some s' -> faults s' = faults s ->
    Up s' a b = Up s a b \/ action = Notice a b /\ Up s b a = false \/
    Up s a b = false /\ Up s b a = false /\
    (action = Connect a b /\ Child a b = true \/ action = Connect b a /\ Child b a = true).
  Proof.
    intros [? n p hello rest _ Hevent | c p ? ? ? | ? n m f _ _ Haction | n _]%(Next_cases tree) Hfaults;
      unfold Up at 1.
    - left. rewrite Finish_peer. unfold update. compare_all; [subst | easy]. cbn. now rewrite (event_up Hevent).
    - cbn. unfold update. repeat (compare_all; subst; cbn; unfold update); tauto.
    - cbn in *. unfold update. repeat (compare_all; subst; cbn; unfold update); intuition lia.
    - cbn in Hfaults. lia.
  Qed.

  Definition AllUp s := forall a b, Link a b = true -> Up s a b = true.

  Section Connecting.
    Context {state action} (behaviour : Behaviour (state 0) Next state action)
      (fair : forall m n, WF Next state action (Notice m n) /\ WF Next state action (Connect m n))
      (steady : forall t, faults (state (S t)) = faults (state t)).

    Lemma half_open_closes t a b :
      Link a b = true -> Up (state t) a b = true -> Up (state t) b a = false ->
      Eventually t (fun u => Up (state u) a b = false /\ Up (state u) b a = false).
    Proof.
      intros L ? ?. eapply and_then.
      - apply (taken behaviour (fun s => Up s a b = true /\ Up s b a = false) (Notice a b)); [apply fair | easy | |].
        + intros s [H1 H2]. cbn [Next]. now rewrite L, H1, H2.
        + intros u x [? ?] _ Hnext. pose proof (calm_up _ _ _ a b Hnext (steady u)).
          pose proof (calm_up _ _ _ b a Hnext (steady u)). intuition congruence.
      - intros u _ [[_ Hb] [_ E]%provided_some]. apply next_step, at_once. rewrite E. unfold Up. cbn [Close peer].
        rewrite update_same, update_other by now apply Link_neq. split; [apply update_same | easy].
    Qed.

    Lemma closed_connects t c p :
      Child c p = true -> Up (state t) c p = false /\ Up (state t) p c = false ->
      Eventually t (fun u => Up (state u) c p = true /\ Up (state u) p c = true).
    Proof.
      intros L ?. pose proof (Child_asym tree _ _ L). pose proof (Link_neq _ _ (Child_Link _ _ L)). eapply and_then.
      - apply (taken behaviour (fun s => Up s c p = false /\ Up s p c = false) (Connect c p)); [apply fair | easy | |].
        + intros s [Hc Hp]. cbn [Next]. now rewrite L, Hc, Hp.
        + intros u x [Hc Hp] _ Hnext.
          destruct (calm_up _ _ _ c p Hnext (steady u)) as [-> | [[-> _] | ?]];
            [destruct (calm_up _ _ _ p c Hnext (steady u)) as [-> | [[-> _] | ?]]|..];
            try (apply provided_some in Hnext as [? _]; reflect_all); intuition congruence.
      - intros u _ [_ [_ E]%provided_some]. apply next_step, at_once. rewrite E. unfold Up. cbn [peer].
        rewrite update_other, !update_same by auto. split; apply update_same.
    Qed.

    Lemma child_connects c p :
      Child c p = true -> Finally (fun u => Up (state u) c p = true /\ Up (state u) p c = true).
    Proof.
      intro L. pose proof (Child_Link _ _ L) as Lcp. apply (finally_stable (t := 0)).
      - destruct (Up (state 0) c p) eqn:Hc, (Up (state 0) p c) eqn:Hp;
          [now apply at_once | | | now apply closed_connects].
        + apply (and_then (half_open_closes 0 c p Lcp Hc Hp)). intros. now apply closed_connects.
        + apply (and_then (half_open_closes 0 p c (Link_flip _ _ Lcp) Hp Hc)). intros. now apply closed_connects.
      - intros u [? ?]. destruct (step_or_stutter behaviour u) as [-> | (x & _ & Hnext)]; [easy|].
        pose proof (calm_up _ _ _ c p Hnext (steady u)).
        pose proof (calm_up _ _ _ p c Hnext (steady u)). intuition congruence.
    Qed.

    Lemma all_connect : Finally (fun u => AllUp (state u)).
    Proof. apply finally_links. now intros a b [L | L]%orb_prop; apply (finally_mono (child_connects _ _ L)). Qed.
  End Connecting.

  (** ** Then, from the leaves up, each node finds its holder and is heard *)

  Definition AllHeard s := forall a b, Link a b = true -> heard (peer s a) b = true.

  Section Connected.
    Context {state action} (calm : Calm state action) (all_up : forall t, AllUp (state t)).

    Let behaviour := calm_steps _ _ calm.

    Lemma only_events {t a} :
      Next (state t) a = Some (state (S t)) ->
      exists n p hello rest,
        n < size /\ Event (state t) a n p hello rest /\ state (S t) = Finish (state t) n p hello rest.
    Proof.
      intros T%(Next_cases tree). pose proof (calm_faults _ _ calm t) as Hfaults.
      destruct T as [| c p L%Child_Link%(all_up t) | ? n m f L%Link_flip%(all_up t) _ [[_ ->] | [_ ?]] |];
        [eauto 7 | cbn in Hfaults; congruence || lia ..].
    Qed.

    (** A connection is FIFO, so each message on it comes to the front and is delivered. *)
    Lemma comes_through a b k :
      Link a b = true -> forall t, In k (wire (state t) a b) ->
      Eventually t (fun u => (exists tail, wire (state u) a b = k :: tail) /\
                             Next (state u) (Deliver a b) = Some (state (S u))).
    Proof.
      intro L.
      assert (Hfront : forall t x front, (exists back, wire (state t) a b = x :: front ++ back) ->
                Eventually t (fun u => (exists back, wire (state u) a b = x :: front ++ back) /\
                                       Next (state u) (Deliver a b) = Some (state (S u)))).
      { intros t x front H.
        apply (taken behaviour (fun s => exists back, wire s a b = x :: front ++ back)); [apply calm | easy | |].
        - intros s [back E]. cbn [Next]. now rewrite E, L.
        - intros u y [back E] _ (n & p & hello & rest & _ & Hevent & ->)%only_events.
          destruct (event_wire Hevent a b) as [new [[? _] | [_ ->]]]; [now left | right].
          exists (back ++ new). now rewrite E, app_assoc. }
      intros t (front & back & E)%in_split. revert t back E. induction front as [|x front IH]; intros t back E.
      - apply (Hfront t k []). now exists back.
      - eapply and_then; [apply (Hfront t x (front ++ [k])); exists back; now rewrite <- app_assoc|].
        intros u _ [[back' E'] (n & p & hello & rest & _ & Hevent & Hnext)%only_events].
        destruct (event_wire Hevent a b) as [new [[_ H] | [? _]]]; [|easy].
        apply next_step, (IH _ (back' ++ new)). rewrite Hnext, H, E'. cbn. now rewrite <- !app_assoc.
    Qed.

    Lemma is_heard a b :
      Link a b = true ->
      Finally (fun u => forall c, c < size -> Child c a = true -> heard (peer (state u) a) c = true) ->
      Finally (fun u => heard (peer (state u) b) a = true).
    Proof.
      intros L [t Hchildren]. apply (finally_stable (t := t)).
      - destruct (calm_structure _ _ calm t) as [last I].
        assert (K : Known (node (peer (state t) a)) = true).
        { destruct (nodes_fit _ _ I a (proj1 (Link_nodes tree _ _ L))) as ([_ _ Hwaits] & _). unfold Known.
          destruct (holder _); [easy|]. destruct Hwaits as (c & Hc & H); [easy|].
          rewrite Hchildren in H; try easy. now apply Child_spec in Hc. }
        destruct (heard (peer (state t) b) a) eqn:Hheard; [now apply at_once|].
        destruct (links_agree _ _ I a b L) as (([_ _ (_ & _ & H)] & _) & _). unfold announced in H. fields.
        pose proof (all_up t a b L) as Ha. pose proof (all_up t b a (Link_flip _ _ L)) as Hb. unfold Up in *.
        rewrite K, Hheard, Ha, Hb in H. cbn [Count] in H.
        assert (exists mine, In (Announcement mine) (wire (state t) a b)) as [mine Hin].
        { assert (1 <= count IsMine (wire (state t) a b) \/ 1 <= count IsYours (wire (state t) a b))
            as [([] & ? & ?)%count_positive | ([] & ? & ?)%count_positive] by lia; try easy;
              [now exists true | now exists false]. }
        apply (and_then (comes_through a b _ L t Hin)). intros u _ [[tail E] Hnext]. apply next_step, at_once.
        cbn [Next] in Hnext. rewrite E in Hnext. apply provided_some in Hnext as [_ ->]. cbn [After peer].
        rewrite update_same. destruct mine; apply update_same.
      - intros u H. destruct (step_or_stutter behaviour u) as [-> | (x & _ & Hnext)]; [easy|].
        destruct (only_events Hnext) as (n & p & hello & rest & _ & Hevent & ->). now apply (event_keeps_heard Hevent).
    Qed.

    Lemma all_hear : Finally (fun u => AllHeard (state u)).
    Proof.
      assert (H : forall a, a < size -> forall b, Link a b = true ->
                Finally (fun u => heard (peer (state u) b) a = true)).
      { refine (upward tree _ _). intros a _ IH b L. apply (is_heard a b L).
        apply (finally_all (fun c u => Child c a = true -> heard (peer (state u) a) c = true)).
        intro c. apply finally_if. auto using Child_Link. }
      apply finally_links. intros a b L. apply H; [apply (Link_nodes tree _ _ L) | now apply Link_flip].
    Qed.

    (** ** From then on it is the algorithm without faults *)

    Hypothesis all_heard : forall t, AllHeard (state t).

    Lemma answered {t x b p hello rest} a :
      b < size -> Event (state t) x b p hello rest -> Link a b = true -> In a (queue (node p)) ->
      let s' := Finish (state t) b p hello rest in
      1 <= Count (Queued (node (peer s' b)) a) + count Grants (wire s' b a).
    Proof.
      intros Hb Hevent L Hqueued%Queued_spec. destruct (calm_structure _ _ calm t) as [last I]. cbv zeta.
      destruct (settled_balance (event_settled I Hb Hevent) a) as (_ & H & _);
        [apply (event_fit I Hb Hevent) | apply Link_neq, Link_flip, L |].
      rewrite Finish_peer, update_same, Finish_wire, (all_up t a b L). cbn [post with_node node].
      rewrite count_app. rewrite Hqueued in H. cbn [Count] in H. lia.
    Qed.

    Lemma message_step s a b k tail s' :
      Link a b = true -> wire s a b = k :: tail -> Announces k = false -> Next s (Deliver a b) = Some s' ->
      exists rest, let p := with_node (peer s b) (OnMessage b (node (peer s b)) a k) in
                   Event s (Deliver a b) b p [] rest /\ s' = Finish s b p [] rest.
    Proof.
      intros L%Link_flip E Hk. cbn [Next]. rewrite E. intros [_ ->]%provided_some.
      eexists. split; [now apply (message s a b k tail) | now destruct k].
    Qed.

    Lemma calm_delivers :
      Delivering (fun t n => node (peer (state t) n))
                 (fun t a b => count Grants (wire (state t) a b)) (fun t a b => count Asks (wire (state t) a b)).
    Proof.
      pose proof (calm_structure _ _ calm) as Hstructure. split.
      - intros t n Hn. destruct (Hstructure t) as [last I]. pose proof (all_known I (all_heard t) n Hn) as K.
        destruct (nodes_fit _ _ I n Hn) as ([? _ _] & [? Hsilent] & _).
        split; [unfold Known in K; now destruct (holder _) | split; [easy | split; [easy|]]].
        intros h ? ?%(all_heard t). eauto.
      - intros t a b L. destruct (Hstructure t) as [last I]. apply (no_trace tree I (all_heard t) a b L).
      - intros t a b L. destruct (Hstructure t) as [last I]. apply (no_trace tree I (all_heard t) a b L).
      - intros t k _. destruct (step_or_stutter behaviour t) as [-> | (x & _ & Hnext)]; [apply MovesUp_refl|].
        destruct (only_events Hnext) as (n & p & hello & rest & Hn & Hevent & ->), (Hstructure t) as [last I].
        rewrite Finish_peer. unfold update. destruct (Nat.eqb_spec k n) as [-> | _]; [|apply MovesUp_refl].
        apply (settled_steady (event_steady Hevent) (fit_sound _ _ (event_fit I Hn Hevent))
                              (event_settled I Hn Hevent)).
      - intros t a b L Hqueued.
        destruct (step_or_stutter behaviour t) as [-> | (x & _ & Hnext)]; [rewrite Hqueued; cbn; lia|].
        destruct (only_events Hnext) as (n & p & hello & rest & Hn & Hevent & ->).
        destruct (Nat.eq_dec b n) as [-> | ?].
        + apply (answered a Hn Hevent L).
          apply Queued_spec, (event_keeps_queued Hevent) in Hqueued as [? | [-> _]]; [easy|].
          now rewrite Link_irrefl in L.
        + rewrite Finish_peer, update_other, Hqueued by easy. cbn [Count]. lia.
      - intros t a b L (k & Hin & Hk)%count_positive. apply (and_then (comes_through a b k L t Hin)).
        intros u _ [[tail E] Hnext]. apply next_step, at_once.
        destruct (message_step _ _ _ _ _ _ L E ltac:(now destruct k) Hnext) as (rest & Hevent & ->).
        apply (answered a (proj2 (Link_nodes tree _ _ L)) Hevent L). cbn [with_node node].
        rewrite OnMessage_eq, Hk. apply in_elt.
      - intros t a b L (k & Hin & Hk)%count_positive. apply (and_then (comes_through a b k L t Hin)).
        intros u _ [[tail E] Hnext]. apply at_once.
        destruct (Hstructure u) as [last I], (Link_nodes tree _ _ L) as [_ Hb].
        destruct (message_step _ _ _ _ _ _ L E ltac:(now destruct k) Hnext) as (rest & Hevent & ->).
        rewrite Finish_peer, update_same.
        refine (privilege_progress _ (due I a k tail (Link_flip _ _ L) E) Hk (event_settled I Hb Hevent)). now apply I.
      - intros t n Hn Husing. eapply and_then.
        + apply (taken behaviour (fun s => Using s n) (Release n)); [apply (calm_fair _ _ calm 0 n) | easy | |].
          * intros s [H1%Nat.ltb_lt H2]. cbn [Next]. now rewrite H1, H2.
          * intros u x [_ Hu] _ (k & p & hello & rest & Hk & Hevent & ->)%only_events. unfold Using.
            rewrite Finish_peer. unfold update. destruct (Nat.eqb_spec n k) as [<- | _]; [|now right].
            destruct (event_keeps_using Hevent) as [E | ?]; [right | now left]. rewrite <- E in Hu.
            destruct (Hstructure u) as [last I]. cbn [with_node node]. now destruct (event_settled I Hk Hevent).
        + intros u _ [[_ Hu] [_ E]%provided_some]. apply at_once. rewrite E. cbn [After peer]. rewrite update_same.
          destruct (Hstructure u) as [last I]. destruct (nodes_fit _ _ I n Hn) as ([Hsound Hself _] & _).
          apply (release_progress Hsound Hu (Settle_cases _ _ _ Hself)).
    Qed.
  End Connected.

  Lemma Next_keeps_waiter s last a s' n :
    Structure s last -> Next s a = Some s' -> Waiting s n -> a = GiveUp n \/ a = Crash n \/ Waiting s' n \/ Using s' n.
  Proof.
    intros I T%(Next_cases tree) [Hn Hqueued%Queued_spec]. unfold Waiting, Using. rewrite Queued_spec.
    destruct T as [a k p hello rest Hk Hevent | c p _ _ _ | a k m f L _ _ | k _].
    - rewrite Finish_peer. unfold update. destruct (Nat.eqb_spec n k) as [<- | _]; [|tauto]. cbn [with_node node].
      pose proof (settled_waiter (event_settled I Hk Hevent)). pose proof (event_keeps_queued Hevent n). tauto.
    - destruct (Connected_peer s c p n) as [-> _]. tauto.
    - cbn [Close peer]. unfold update. destruct (Nat.eqb_spec n k) as [<- | _]; [|tauto].
      apply Link_neq in L. do 2 right. left. split; [easy|]. apply (in_Withdraw (node (peer s n)) m n). auto.
    - cbn [Crashed peer]. unfold update. destruct (Nat.eqb_spec n k) as [<- | _]; tauto.
  Qed.

  Context {state action} (spec : Spec state action) (faults_stop : FaultsStop state).

  (** From some time t on, the behaviour is calm and resynchronised. *)
  Lemma resynchronises :
    exists t later actions, (forall u, later u = state (u + t)) /\ Calm later actions /\
                            (forall u, AllUp (later u)) /\ forall u, AllHeard (later u).
  Proof.
    destruct (Spec_Calm _ _ spec faults_stop) as [t1 calm1].
    destruct (all_connect (calm_steps _ _ calm1)) as [t2 Hup]; [split; apply calm1 | apply calm1 |].
    pose proof (Calm_from_on t2 calm1) as calm2. destruct (all_hear calm2) as [t3 Hheard]; [intro; apply Hup; lia|].
    exists (t3 + t2 + t1). do 2 eexists. split; [|split; [apply (Calm_from_on t3 calm2) | split]]; intro u.
    - unfold from_on. f_equal. lia.
    - apply Hup. lia.
    - apply Hheard. lia.
  Qed.

  Theorem token_returns : Finally (fun u => Tokens (state u) = 1).
  Proof.
    destruct resynchronises as (t & later & actions & E & calm & _ & Hheard). exists t. intros u Hu.
    rewrite <- (Nat.sub_add t u Hu), <- E. destruct (calm_structure _ _ calm (u - t)) as [last I].
    apply (one_token_again tree I), Hheard.
  Qed.

  Theorem starvation_freedom n t :
    Waiting (state t) n ->
    Eventually t (fun u => action u = Some (GiveUp n) \/ action u = Some (Crash n) \/ Using (state u) n).
  Proof.
    intro H. destruct resynchronises as (t' & later & actions & E & calm & Hup & Hheard).
    assert (Hserved : Eventually t (fun u => Queued (node (peer (state u) n)) n = false)).
    { destruct (served tree (calm_delivers calm Hup Hheard) n n (proj1 H) t) as (u & ? & ?).
      exists (u + t'). rewrite <- E. split; [lia | easy]. }
    apply (until (fun u => Waiting (state u) n) Hserved H); [|intros u [_ ?] ?; congruence].
    intros u Hu. destruct (step_or_stutter (proj1 spec) u) as [-> | (a & Ha & Hnext)]; [now left|].
    destruct (reachable_Structure tree _ (always_reachable (proj1 spec) u)) as [last I].
    destruct (Next_keeps_waiter _ _ _ _ n I Hnext Hu) as [-> | [-> | [? | ?]]];
      [right; apply at_once; auto.. | now left |].
    right. apply next_step, at_once. auto.
  Qed.
End ResyncLiveness.
