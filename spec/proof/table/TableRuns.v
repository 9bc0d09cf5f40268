(** From steps to runs: the actions that each step of the tables means to x, one after another,
    with one stuttering step between two blocks. *)
From Raymond Require Export TableSafety Liveness.
Import Spec.Resync TableSpec.Table.

Section Runs.
  Context {C : Config} (tree : IsTree) {state action} (behaviour : Behaviour Init Next state action) (x : nat).

  Definition block i := match action i with Some a => Meaning x (state i) a (state (S i)) | None => [] end.

  Fixpoint moment i := match i with 0 => 0 | S i => moment i + S (length (block i)) end.

  (** The block in which step j lies, and its place in it. *)
  Fixpoint place j :=
    match j with
    | 0 => (0, 0)
    | S j => let (i, k) := place j in if k <? length (block i) then (i, S k) else (S i, 0)
    end.

  Definition act j := nth_error (block (fst (place j))) (snd (place j)).

  Fixpoint run j :=
    match j with
    | 0 => R.Init
    | S j => match act j with
             | Some a => match R.Next (run j) a with Some r => r | None => run j end
             | None => run j
             end
    end.

  Lemma place_moment i : forall k, k <= length (block i) -> place (moment i + k) = (i, k).
  Proof.
    induction i as [|i IH]; (induction k as [|k IHk]; intro Hk;
      [|rewrite Nat.add_succ_r; cbn [place]; now rewrite IHk, (proj2 (Nat.ltb_lt _ _)) by lia]); [easy|].
    cbn [moment]. rewrite Nat.add_0_r, Nat.add_succ_r. cbn [place]. now rewrite IH, Nat.ltb_irrefl.
  Qed.

  Lemma in_a_block j : exists i k, j = moment i + k /\ k <= length (block i).
  Proof.
    induction j as [|j (i & k & -> & ?)]; [exists 0, 0; cbn; lia|].
    destruct (Nat.eq_dec k (length (block i))); [exists (S i), 0; cbn [moment] | exists i, (S k)]; lia.
  Qed.

  Lemma moment_rises i j : i <= j -> moment i + (j - i) <= moment j.
  Proof. induction 1; cbn [moment]; lia. Qed.

  Lemma act_moment i k : k <= length (block i) -> act (moment i + k) = nth_error (block i) k.
  Proof. intro. unfold act. now rewrite place_moment. Qed.

  (** The run follows a block that can be played. *)
  Lemma follows r : forall actions j,
    (forall k, k <= length actions -> act (j + k) = nth_error actions k) -> Play (run j) actions = Some r ->
    run (j + S (length actions)) = r /\
    forall k a, nth_error actions k = Some a -> R.Next (run (j + k)) a = Some (run (S (j + k))).
  Proof.
    induction actions as [|a actions IH]; intros j H; pose proof (H 0 (Nat.le_0_l _)) as Hfirst;
      rewrite Nat.add_0_r in Hfirst; cbn [Play length nth_error] in *.
    - intros [= <-]. rewrite Nat.add_1_r. cbn [run]. rewrite Hfirst. split; [easy | now intros []].
    - destruct (R.Next (run j) a) as [r'|] eqn:E; [|easy].
      replace r' with (run (S j)) in * by (cbn; now rewrite Hfirst, E).
      intros [? Hsteps]%IH; [|intros k ?; rewrite Nat.add_succ_comm; apply (H (S k)); lia].
      rewrite <- Nat.add_succ_comm. split; [easy|].
      intros [|k] b; [rewrite Nat.add_0_r; now intros [= <-] | rewrite <- Nat.add_succ_comm; apply Hsteps].
  Qed.

  Lemma block_plays i r :
    Same r (View x (state i)) -> exists r', Play r (block i) = Some r' /\ Same r' (View x (state (S i))).
  Proof.
    pose proof (proj2 behaviour i) as H. unfold block. destruct (action i); [|rewrite H; now exists r].
    apply (Next_simulates tree _ _ _ (reachable_good tree _ (always_reachable behaviour i)) H).
  Qed.

  Lemma run_same i : Same (run (moment i)) (View x (state i)).
  Proof.
    induction i as [|i (r & Hplay & ?)%block_plays]; [rewrite (proj1 behaviour); apply Init_same|].
    cbn [moment]. now destruct (follows r _ _ (act_moment i) Hplay) as [-> _].
  Qed.

  Theorem run_shows : Shows x state run.
  Proof. exists moment. split; [easy|]. intro i. split; [cbn; lia | apply run_same]. Qed.

  Theorem run_behaviour : Behaviour R.Init R.Next run act.
  Proof.
    split; [easy|]. intro j. destruct (act j) as [a|] eqn:E; [|cbn; now rewrite E].
    destruct (in_a_block j) as (i & k & -> & ?), (block_plays i _ (run_same i)) as (r & Hplay & _).
    rewrite act_moment in E by easy. now apply (follows r _ _ (act_moment i) Hplay).
  Qed.

  (** What the steps of a block keep, the run keeps from within that block to its end. *)
  Lemma to_block_end (P : R.State -> Prop) i k :
    k <= length (block i) -> P (run (moment i + k)) ->
    (forall k' a r r', k <= k' -> nth_error (block i) k' = Some a -> R.Next r a = Some r' -> P r -> P r') ->
    P (run (moment (S i))).
  Proof.
    intros Hk HP Hkeeps. cbn [moment]. assert (H : k <= S (length (block i))) by lia.
    pose proof (le_n (S (length (block i)))) as Hend.
    revert H Hend. generalize (S (length (block i))) at 1 2 4. induction 1 as [|k' ? IH]; intro; [easy|].
    rewrite Nat.add_succ_r. pose proof (proj2 run_behaviour (moment i + k')) as Hstep.
    rewrite act_moment in Hstep by lia.
    destruct (nth_error _ k') eqn:E; [eapply Hkeeps; eauto | rewrite Hstep]; apply IH; lia.
  Qed.

  Lemma run_fair a :
    (forall t, Eventually t (fun i => In a (block i) \/ forall r, Same r (View x (state i)) -> R.Next r a = None)) ->
    WF R.Next run act a.
  Proof.
    intros H t. destruct (H t) as (i & ? & Hi). pose proof (moment_rises 0 i (Nat.le_0_l _)).
    destruct Hi as [[k E]%In_nth_error | Hoff].
    - exists (moment i + k). split; [lia | left]. rewrite act_moment; [easy|].
      apply Nat.lt_le_incl, nth_error_Some. congruence.
    - exists (moment i). split; [lia | right; apply Hoff, run_same].
  Qed.
End Runs.
