(** Two systems that take the same actions from related states have the same runs and the same fair behaviours. *)
From Raymond Require Export Counting JavaSpec.

Section Lockstep.
  Context {A B Action : Type} {R : A -> B -> Prop} {a0 : A} {b0 : B}
    {stepA : A -> Action -> option A} {stepB : B -> Action -> option B}.

  Definition Lockstep := R a0 b0 /\ forall a b action, R a b -> Alike R (stepA a action) (stepB b action).

  Hypothesis lockstep : Lockstep.

  Lemma same_runs (same : A -> B -> Prop) script :
    (forall a b, R a b -> same a b) -> Alike same (run stepA a0 script) (run stepB b0 script).
  Proof.
    intro Hsame. destruct lockstep as [H Hstep]. revert H. generalize a0 b0.
    induction script as [|action rest IH]; intros a b H; [now apply Hsame|].
    apply (Hstep a b action) in H. cbn. destruct (stepA a action), (stepB b action); now try apply IH.
  Qed.

  Lemma related a : Reachable a0 stepA a -> exists b, R a b.
  Proof.
    destruct lockstep as [H Hstep]. induction 1 as [|a action a' _ [b Hb%(Hstep a b action)] E]; [eauto|].
    rewrite E in Hb. destruct (stepB b action); [eauto | easy].
  Qed.

  Lemma followed state action :
    Behaviour a0 stepA state action ->
    exists other, Behaviour b0 stepB other action /\ (forall i, R (state i) (other i)) /\
                  forall x, WF stepA state action x -> WF stepB other action x.
  Proof.
    intros [Hfirst Hnext]. destruct lockstep as [H Hstep].
    set (next i b := match action i with Some x => match stepB b x with Some b' => b' | None => b end | None => b end).
    set (other := nat_rect (fun _ => B) b0 next).
    assert (Hone : forall i, R (state i) (other i) -> R (state (S i)) (other (S i)) /\
              match action i with Some x => stepB (other i) x = Some (other (S i)) | None => other (S i) = other i end).
    { intros i Hi. specialize (Hnext i). change (other (S i)) with (next i (other i)). unfold next.
      destruct (action i) as [x|]; [|now rewrite Hnext]. apply (Hstep _ _ x) in Hi. rewrite Hnext in Hi.
      now destruct (stepB (other i) x). }
    assert (Hall : forall i, R (state i) (other i)) by (induction i; [now rewrite Hfirst | now apply Hone]).
    exists other. split; [split; [easy | intro; now apply Hone] | split; [easy|]].
    intros x Hfair i. destruct (Hfair i) as (j & ? & Hj). exists j. split; [easy|].
    destruct Hj as [? | E]; [now left | right].
    specialize (Hstep _ _ x (Hall j)). rewrite E in Hstep. now destruct (stepB (other j) x).
  Qed.
End Lockstep.

Arguments Lockstep {A B Action} R a0 b0 stepA stepB.

Lemma Lockstep_sym {A B Action R} {a0 : A} {b0 : B} {stepA : A -> Action -> _} {stepB} :
  Lockstep R a0 b0 stepA stepB -> Lockstep (fun b a => R a b) b0 a0 stepB stepA.
Proof.
  intros [? H]. split; [easy|]. intros b a x ?%(H a b x). now destruct (stepA a x), (stepB b x).
Qed.

(** The step of the Java does not fail, and matches that of the specification. *)
Definition Matches {A B} (R : A -> B -> Prop) (java : Jdk.result (option A)) (spec : option B) :=
  exists next, java = Jdk.Ok next /\ Alike R next spec.

Lemma when_matches {A B} (R : A -> B -> Prop) guard java spec :
  (guard = true -> exists a, java = Jdk.Ok a /\ R a spec) -> Matches R (when (Jdk.Ok guard) java) (provided guard spec).
Proof. destruct guard; [intro H; destruct (H eq_refl) as (a & -> & ?); now exists (Some a) | now exists None]. Qed.

(** It is enough to match the steps from the states that the specification can reach. *)
Lemma Matches_Lockstep {A B Action} (R : A -> B -> Prop) a0 b0 try (step : B -> Action -> option B) :
  R a0 b0 -> (forall a b x, Reachable b0 step b -> R a b -> Matches R (try a x) (step b x)) ->
  Lockstep (fun a b => Reachable b0 step b /\ R a b) a0 b0 (fun a x => success (try a x)) step.
Proof.
  intros ? H. split; [split; [constructor | easy]|]. intros a b x [Hb Hab].
  destruct (H a b x Hb Hab) as ([a'|] & -> & ?), (step b x) eqn:E; try easy. split; [now apply later with b x | easy].
Qed.
