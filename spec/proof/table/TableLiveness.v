(** A fair run of the tables is fair to each name.

    All that needs an argument is the list that a restarted node holds back.  Once the faults
    have stopped all links come up, and from the leaves up each node gets a list from every
    child.  From then on no list is held back. *)
From Raymond Require Export TableRuns ResyncLiveness.
Import Spec.Resync TableSpec.Table.

Section Steps.
  Context {C : Config} (tree : IsTree).

  Lemma Read_source x m n k w :
    forall open listed, Tidy open w -> In k (Read x m n listed w) ->
    In EndOfList w \/ In (Signal x k) w /\ Announces k = false.
  Proof.
    induction w as [|[y| |y k'] w IH]; cbn; intros open listed H; [easy | intros ?%(IH _ _ H); tauto | auto |].
    destruct H as (_ & ? & H). intros [Hk | ?%(IH _ _ H)]%in_app_iff; [|tauto].
    destruct (Nat.eqb_spec x y) as [-> | _]; [destruct Hk as [-> | []]; auto | easy].
  Qed.

  Lemma faults_rise r a r' : R.Next r a = Some r' -> R.faults r <= R.faults r'.
  Proof. destruct a; cbn [R.Next]; try (destruct (R.wire r _ _); [easy|]); intros [_ ->]%provided_some; cbn; lia. Qed.

  Lemma delivery_keeps_user r m k r' n : R.Next r (R.Deliver m k) = Some r' -> R.Using r n -> R.Using r' n.
  Proof.
    intros T%(Next_cases tree) [? U]. split; [easy|].
    inversion T as [? k' p hello rest _ event | | ? ? ? ? _ _ [[] | []] |]; try easy.
    rewrite Finish_peer. unfold update. destruct (Nat.eqb_spec n k') as [-> | _]; [|easy]. apply Settle_facts.
    destruct (event_keeps_using event); congruence.
  Qed.

  (** The list from m has come. *)
  Definition Has t m := ready t = true \/ ended t m = true.

  Lemma receive_keeps s m n message result :
    Good s -> Link m n = true -> receive n (table s n) m message = Some result ->
    (ready (table s n) = true -> ready (fst result) = true) /\
    forall c, Has (table s n) c \/ c = m /\ message = EndOfList -> Has (fst result) c.
  Proof.
    intros G L. destruct message; intros [_ ->]%provided_some; [split; [easy | now intros c [? | []]] | |
                                                                split; [easy | now intros c [? | []]]].
    fold (with_end s m n). destruct (_ || _) eqn:Hdue.
    - rewrite orb_true_iff, all_children in Hdue. destruct (good_sane _ G n) as [? ? _ _].
      enough (ready (fst (applyLists n (with_end s m n))) = true) by (unfold Has; tauto).
      apply applyLists_ready; eauto using with_end_linked, with_end_waits.
    - split; [easy|]. intro c. unfold Has. cbn. unfold update. compare_all; tauto.
  Qed.

  Definition Linked s := forall a b, Link a b = true -> Up s a b = true.

  Lemma calm_step s a s' m n :
    Good s -> Linked s -> faults s' = faults s -> Next s a = Some s' ->
    (ready (table s n) = true -> ready (table s' n) = true) /\ (Has (table s n) m -> Has (table s' n) m) /\
    exists new, a = Deliver m n /\ wire s' m n = tl (wire s m n) ++ new \/
                a <> Deliver m n /\ wire s' m n = wire s m n ++ new.
  Proof.
    intros G Hup Hfaults.
    assert (Hwire : forall k flying result, exists new, wire (After s k flying result) m n = flying m n ++ new).
    { intros. cbn. destruct (_ && _); [eauto | exists []; now rewrite app_nil_r]. }
    destruct a as [k y|k y|k y|k|j k|c p|j k|j k]; cbn [Next].
    1-3: intros [_ ->]%provided_some; cbn [After table]; unfold update;
      split; [|split]; [compare_all; now subst..
      | edestruct Hwire as [new E]; exists new; right; split; [easy | apply E]].
    - intros [_ ->]%provided_some. cbn in Hfaults. lia.
    - destruct (Link j k) eqn:L; [|easy]. destruct (wire s j k) as [|message behind] eqn:E; [easy|].
      destruct (receive _ _ _ _) as [result|] eqn:Hreceive; intros [= <-].
      destruct (receive_keeps _ _ _ _ _ G L Hreceive), (Hwire k (rewire (wire s) j k behind) result) as [new ->].
      cbn [After table]. unfold update. split; [|split]; [compare_all; subst; auto.. |].
      exists new. unfold rewire. compare_all; subst; cbn; rewrite ?E; intuition congruence.
    - intros [? _]%provided_some. reflect_all. now rewrite Hup in * by now apply Child_Link.
    - intros [_ ->]%provided_some. cbn in Hfaults. lia.
    - intros [? _]%provided_some. reflect_all. now rewrite Hup in * by auto using Link_flip.
  Qed.
End Steps.

Section Liveness.
  Context {C : Config} (tree : IsTree) {state action} (spec : Spec state action) (stop : FaultsStop state).

  Let behaviour := proj1 spec.
  Let good i := reachable_good tree _ (always_reachable behaviour i).

  Notation block := (@block state action).
  Notation moment := (@moment state action).
  Notation run := (@run C state action).
  Notation act := (@act state action).

  Lemma run_faults_stop x : R.FaultsStop (run x).
  Proof.
    destruct stop as [t Hstop]. exists (moment x t). intros j Hj.
    assert (Hrise : forall u v, u <= v -> R.faults (run x u) <= R.faults (run x v)).
    { induction 1 as [|v _ IH]; [easy|].
      destruct (step_or_stutter (run_behaviour tree behaviour x) v) as [-> | (a & _ & ?%faults_rise)]; lia. }
    assert (Hat : forall i, R.faults (run x (moment x i)) = faults (state i)) by apply (run_same tree behaviour).
    apply Nat.le_antisymm; [|auto]. rewrite Hat, <- (Hstop (t + j)), <- Hat by lia. apply Hrise.
    pose proof (@moment_rises state action x t (t + j)). lia.
  Qed.

  (** Actions that the tables and each name take together. *)
  Lemma shared_fair x a a' :
    WF Next state action a -> (forall s s', In a' (Meaning x s a s')) ->
    (forall s r, Same r (View x s) -> Next s a = None -> R.Next r a' = None) -> WF R.Next (run x) (act x) a'.
  Proof.
    intros Hfair ? ?. apply (run_fair tree behaviour). intro t.
    destruct (Hfair t) as (i & ? & [E | ?]); exists i; eauto.
    unfold TableRuns.block. rewrite E. auto.
  Qed.

  Lemma links_fair x m n : WF R.Next (run x) (act x) (R.Notice m n) /\ WF R.Next (run x) (act x) (R.Connect m n).
  Proof.
    split; [apply (shared_fair x (Notice m n)) | apply (shared_fair x (Connect m n))];
      try apply (proj2 spec m n x); try (now left); intros s r Hsame; cbn [Next R.Next]; rewrite !(Same_Up Hsame);
      now destruct (_ && _).
  Qed.

  Lemma release_fair x n : WF R.Next (run x) (act x) (R.Release n).
  Proof.
    apply (shared_fair x (Release n x)); [apply (proj2 spec n n x) | intros; cbn; rewrite Nat.eqb_refl; now left |].
    intros s r [Hpeer _]. cbn [Next R.Next]. rewrite Hpeer. cbn [View peer peerOf node]. now destruct (_ && _).
  Qed.

  Lemma calms_down : Finally (fun u => Linked (state u) /\ faults (state (S u)) = faults (state u)).
  Proof.
    destruct stop as [t Hstop], (run_faults_stop 0) as [t' Hstop'].
    destruct (all_connect tree (state := from_on t' (run 0)) (action := from_on t' (act 0))) as [t'' Hup].
    - split; [easy | intro; apply (run_behaviour tree behaviour)].
    - split; apply WF_from_on, links_fair.
    - intro u. unfold from_on. now rewrite (Hstop' (S u + t')), (Hstop' (u + t')) by lia.
    - exists (t + t' + t''). intros u Hu. split; [|now rewrite (Hstop (S u)), (Hstop u) by lia].
      pose proof (@moment_rises state action 0 0 u (Nat.le_0_l _)). intros a b L.
      rewrite <- (Same_Up (run_same tree behaviour 0 u)), <- (Nat.sub_add t' (moment 0 u)) by lia.
      apply Hup; [lia | easy].
  Qed.

  Section Calm.
    Context (t0 : nat) (calm : forall u, t0 <= u -> Linked (state u) /\ faults (state (S u)) = faults (state u)).

    Let step u a m n (Hu : t0 <= u) :=
      calm_step tree (state u) a (state (S u)) m n (good u) (proj1 (calm u Hu)) (proj2 (calm u Hu)).

    Lemma taken_step {u a} : action u = Some a -> Next (state u) a = Some (state (S u)).
    Proof. intro E. pose proof (proj2 behaviour u) as H. now rewrite E in H. Qed.

    Lemma comes_through m n message t :
      Link m n = true -> t0 <= t -> In message (wire (state t) m n) ->
      Eventually t (fun u => (exists behind, wire (state u) m n = message :: behind) /\ action u = Some (Deliver m n)).
    Proof.
      intro L.
      assert (Hfirst : forall t first front,
                let At u := t0 <= u /\ exists back, wire (state u) m n = first :: front ++ back in
                At t -> Eventually t (fun u => At u /\ action u = Some (Deliver m n))).
      { intros v first front At H. apply (until At (proj1 (proj2 (proj2 spec m n 0)) v) H).
        - intros u [Hu [back E]]. destruct (step_or_stutter behaviour u) as [Hsame | (a & ? & Hnext)].
          + left. split; [lia | rewrite Hsame; eauto].
          + destruct (step u a m n Hu Hnext) as (_ & _ & new & [[-> _] | [_ E']]).
            * right. apply at_once. unfold At. eauto.
            * left. split; [lia|]. exists (back ++ new). now rewrite E', E, app_assoc.
        - intros u Hu [? | Hoff]; [now apply at_once|]. destruct Hu as [_ [back E]].
          apply (accepted tree _ (always_reachable behaviour u)) in Hoff; now rewrite ?E. }
      intros Ht (front & back & E)%in_split. revert t back Ht E.
      induction front as [|first front IH]; intros t back Ht E.
      - destruct (Hfirst t message []) as (u & ? & [_ ?] & ?); [eauto | now exists u].
      - eapply and_then;
          [apply (Hfirst t first (front ++ [message])); split; [easy | exists back; now rewrite <- app_assoc]|].
        intros u _ [[Hu [back' E']] Hnext%taken_step].
        destruct (step u _ m n Hu Hnext) as (_ & _ & new & [[_ E''] | []]); [|easy].
        apply next_step, (IH _ (back' ++ new)); [lia|]. rewrite E'', E'. cbn [tl]. now rewrite <- !app_assoc.
    Qed.

    Lemma list_comes c n t :
      Link c n = true -> t0 <= t -> ready (table (state t) c) = true ->
      Eventually t (fun u => Has (table (state u) n) c).
    Proof.
      intros L Ht Hready. destruct (good t) as [Hsane Htidy _].
      destruct (ready (table (state t) n)) eqn:Hn; [apply at_once; now left|].
      destruct (ended (table (state t) n) c) eqn:Hended; [apply at_once; now right|].
      destruct (reachable_view tree _ 0 (always_reachable behaviour t)) as
        (r & [last I]%(reachable_Structure tree) & Hpeer & Hwire & _).
      destruct (links_agree _ _ I c n L) as [[[_ _ (_ & _ & Hannounced) _ _ _ _ _ _] _] _].
      unfold announced in Hannounced.
      fields. rewrite !Hpeer, Hwire in Hannounced. cbn [View peer R.wire peerOf node up heard] in Hannounced.
      fold (Up (state t) c n) (Up (state t) n c) (Stream (state t) c n) in Hannounced.
      rewrite (sane_known _ _ (Hsane c)), Hready, (proj1 (sane_waits _ _ (Hsane n) Hn)), !(proj1 (calm t Ht)) in
        Hannounced
        by auto using Link_flip.
      cbn [Count] in Hannounced. set (w := Read _ _ _ _ _) in *.
      assert (exists k, In k w /\ Announces k = true) as (k & Hk & ?).
      { assert (1 <= count IsMine w \/ 1 <= count IsYours w) as [H | H] by lia;
          apply count_positive in H as ([] & ? & ?);
          easy || eauto. }
      apply (Read_source _ _ _ _ _ _ _ (Htidy c n)) in Hk as [Hin | []]; [|congruence].
      unfold Stream, Kept in Hin. rewrite Hended, app_nil_r in Hin.
      apply in_app_iff in Hin as [(? & ? & _)%in_map_iff | Hin]; [easy|].
      apply (and_then (comes_through c n _ t L Ht Hin)). intros u _ [[behind E] Hnext%taken_step].
      apply next_step, at_once. cbn [Next] in Hnext. rewrite L, E in Hnext.
      destruct (receive _ _ _ _) eqn:Hreceive; [injection Hnext as <- | easy]. cbn [After table]. rewrite update_same.
      apply (receive_keeps tree _ _ _ _ _ (good u) L Hreceive). auto.
    Qed.

    Lemma all_ready : forall n, n < size -> Finally (fun u => ready (table (state u) n) = true).
    Proof.
      refine (upward tree _ _). intros n _ IH.
      apply (finally_mono (P := fun u => forall c, c < size -> Child c n = true -> Has (table (state u) n) c)).
      - apply (finally_all (fun c u => Child c n = true -> Has (table (state u) n) c)). intro c. apply finally_if.
        intro Hc.
        destruct (IH c Hc) as [t Hready], (list_comes c n (t0 + t) (Child_Link _ _ Hc)) as (u & ? & ?);
          [lia | apply Hready; lia |].
        exists u. induction 1 as [|v ? IHv]; [easy|].
        destruct (step_or_stutter behaviour v) as [-> | (a & _ & Hnext)]; [easy|].
        apply (step v a c n); [lia | easy..].
      - intros u H. destruct (ready _) eqn:E; [easy|].
        destruct (sane_waits _ _ (good_sane _ (good u) n) E) as (_ & c & Hc & ?).
        destruct (H c); try congruence. now apply Child_spec in Hc.
    Qed.

    Lemma delivery_fair x m n : WF R.Next (run x) (act x) (R.Deliver m n).
    Proof.
      apply (run_fair tree behaviour). intro t. destruct (Link m n) eqn:L.
      2: { apply at_once. right. intros r _. cbn. rewrite L. now destruct (R.wire r m n). }
      destruct (all_ready n (proj2 (Link_nodes tree _ _ L))) as [t1 Hready].
      apply (and_then (P := eq (t + t0 + t1))); [exists (t + t0 + t1); lia|]. intros v _ Hv.
      destruct (R.wire (View x (state v)) m n) as [|k w] eqn:E.
      { apply at_once. right. intros r (_ & Hwire & _). cbn [R.Next]. now rewrite Hwire, E. }
      assert (exists message, In message (wire (state v) m n) /\ (message = EndOfList \/ message = Signal x k))
        as (message & Hin & Hmessage).
      { assert (Hk : In k (R.wire (View x (state v)) m n)) by (rewrite E; now left).
        apply (Read_source _ _ _ _ _ _ _ (good_tidy _ (good v) m n)) in Hk. unfold Stream, Kept in Hk.
        destruct (ended _ m) eqn:Hended;
          [apply (good_sane _ (good v) n) in Hended as [_ H]; now rewrite Hready in H by lia|].
        rewrite app_nil_r, !in_app_iff, !in_map_iff in Hk.
        now destruct Hk as [[(? & ? & _) | ?] | [[(? & ? & _) | ?] _]]; eauto. }
      eapply and_then; [apply (comes_through m n message v L); [lia | easy]|]. intros u ? [[behind Hwire] Haction].
      apply at_once. left. unfold TableRuns.block. rewrite Haction. cbn [Meaning]. rewrite Hwire.
      destruct Hmessage as [-> | ->]; [|rewrite Nat.eqb_refl; now left].
      apply taken_step in Haction. cbn [Next] in Haction. rewrite L, Hwire in Haction.
      destruct (receive _ _ _ _) eqn:Hreceive; [injection Haction as <- | easy].
      apply provided_some in Hreceive as [_ ->].
      change (ready (Snapshot _ _ _ _)) with (ready (table (state u) n)). rewrite Hready by lia.
      cbn [After reported orb]. rewrite update_same. cbn [applyLists snd]. rewrite Senders_flush, applyEach_senders.
      apply (in_map (fun sender => R.Deliver sender n)), filter_In.
      split; [now apply in_neighbours | apply update_same].
    Qed.
  End Calm.

  Theorem run_spec x : R.Spec (run x) (act x).
  Proof.
    split; [apply (run_behaviour tree behaviour)|]. intros m n. destruct calms_down as [t0 calm].
    split; [apply release_fair | split; [apply (delivery_fair t0 calm) | apply links_fair]].
  Qed.

  Theorem each_token_returns x : Finally (fun u => Tokens (View x (state u)) = 1).
  Proof.
    destruct (token_returns tree (run_spec x) (run_faults_stop x)) as [t H]. exists t. intros u Hu.
    rewrite <- (Same_Tokens _ _ (run_same tree behaviour x u)). apply H. pose proof (@moment_rises state action x 0 u).
    lia.
  Qed.

  (** A block is one action, or deliveries. *)
  Lemma block_actions x i k a :
    nth_error (block x i) k = Some a ->
    (exists m n, a = R.Deliver m n) \/
    k = 0 /\ forall n, (a = R.GiveUp n -> action i = Some (GiveUp n x)) /\ (a = R.Crash n -> action i = Some (Crash n)).
  Proof.
    unfold TableRuns.block. destruct (action i) as [[n y|n y|n y|n|m n|c p|n m|n m]|]; cbn [Meaning];
      try destruct (Nat.eqb_spec x y) as [<- | _].
    8: { intro H. left. apply nth_error_In in H. destruct (wire _ m n) as [|[| |y ?] ?];
           try (apply in_map_iff in H as (? & <- & _); eauto).
           destruct (x =? y); [destruct H as [<- | []]; eauto | easy]. }
    all: destruct k as [|[|]]; intros [= <-]; right; intuition congruence.
  Qed.

  Theorem nobody_starves x n t :
    Waiting (state t) n x ->
    Eventually t (fun u => action u = Some (GiveUp n x) \/ action u = Some (Crash n) \/ Using (state u) n x).
  Proof.
    pose proof (fun i => proj1 (run_same tree behaviour x i)) as Hpeer. intro Hwaiting.
    destruct (starvation_freedom tree (run_spec x) (run_faults_stop x) n (moment x t)) as (j & Hj & H);
      [unfold R.Waiting; now rewrite Hpeer|].
    destruct (@in_a_block state action x j) as (i & k & -> & Hk).
    assert (t <= i) by (pose proof (@moment_rises state action x (S i) t) as Hrise; cbn [TableRuns.moment] in Hrise;
      lia).
    rewrite act_moment in H by easy. destruct H as [H | [H | H]].
    1, 2: exists i; apply block_actions in H as [(? & ? & ?) | [_ H]]; [easy | specialize (H n); tauto].
    destruct k as [|k].
    - exists i. unfold R.Using in H. rewrite Nat.add_0_r, Hpeer in H. auto.
    - exists (S i). apply (to_block_end tree behaviour x (fun r => R.Using r n)) in H; [|easy|].
      + unfold R.Using in H. rewrite Hpeer in H. auto.
      + intros k' a r r' ? [(m & n' & ->) | [? _]]%block_actions; [apply (delivery_keeps_user tree) | lia].
  Qed.
End Liveness.
