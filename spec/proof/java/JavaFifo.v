(** Fifo.java is a list, at every length that an int can count. *)
From Raymond Require Export JdkFacts Core.

Fixpoint cells l := match l with [] => None | x :: rest => Some (Cell'new x (cells rest)) end.

Definition fifo front back := Fifo'new (cells front) (cells back) (Z.of_nat (length front + length back)).

Inductive Holds : Fifo'class -> list Z -> Prop :=
  holds_both front back :
    (front = [] -> back = []) -> small (front ++ rev back) -> Holds (fifo front back) (front ++ rev back).

Local Ltac compute_some :=
  cbn [bind fifo cells negb Jdk.is_null Jdk.deref Jdk.copy Fifo'EMPTY
       Fifo'front Fifo'back Fifo'size Cell'value Cell'next].

Local Ltac lengths :=
  unfold small, Jdk.array_length in *; subst;
  repeat (rewrite ?app_length, ?rev_length, ?repeat_length in *; cbn [length] in * ); lia.

Lemma Holds_intro front back size l :
  l = front ++ rev back -> size = Z.of_nat (length l) -> (front = [] -> back = []) -> small l ->
  Holds (Fifo'new (cells front) (cells back) size) l.
Proof. intros -> -> ? ?. rewrite app_length, rev_length. now apply holds_both. Qed.

Lemma empty_ok : yields Fifo'EMPTY (fun q => Holds q []).
Proof. apply yields_ok, (Holds_intro [] []); easy || lengths. Qed.

Lemma size_ok {q l} : Holds q l -> Fifo_size q = Ok (Z.of_nat (length l)).
Proof. intros []. now rewrite app_length, rev_length. Qed.

Lemma isEmpty_ok {q l} : Holds q l -> Fifo_isEmpty q = Ok (match l with [] => true | _ => false end).
Proof. intros [[|x front] back H _]; [now rewrite H | easy]. Qed.

Lemma head_ok {q x l} : Holds q (x :: l) -> Fifo_head q = Ok x.
Proof. inversion 1 as [[|y front] back Hback _ Hq E]; [now rewrite Hback in E | easy]. Qed.

Lemma tail_ok {q x l} : Holds q (x :: l) -> yields (Fifo_tail q) (fun q => Holds q l).
Proof.
  inversion 1 as [[|y front] back Hback Hsmall Hq E]; [now rewrite Hback in E|]. subst.
  unfold Fifo_tail, Fifo_first. compute_some. rewrite wrap32 by lengths. destruct front as [|y front]; compute_some.
  - rewrite (walk back (fun done todo => (cells todo, cells (rev done), tt))); try easy; [|lengths|].
    + compute_some. cbn [app]. destruct (rev back) as [|z rest] eqn:E; [apply empty_ok|].
      apply (f_equal (@length Z)) in E as ?.
      apply yields_ok, (Holds_intro (z :: rest) []); [now rewrite app_nil_r | lengths | easy | lengths].
    + intros. now rewrite rev_unit.
  - apply yields_ok, (Holds_intro (y :: front) back); easy || lengths.
Qed.

Lemma prepend_ok {q l} x : Holds q l -> small (x :: l) -> yields (Fifo_prepend q x) (fun q => Holds q (x :: l)).
Proof.
  intros [front back _ _] ?. unfold Fifo_prepend. compute_some. rewrite wrap32 by lengths.
  apply yields_ok, (Holds_intro (x :: front) back); easy || lengths.
Qed.

Lemma append_ok {q l} x : Holds q l -> small (x :: l) -> yields (Fifo_append q x) (fun q => Holds q (l ++ [x])).
Proof.
  intros H Hsmall. unfold Fifo_append. rewrite (isEmpty_ok H). destruct l as [|y rest] eqn:E; compute_some.
  - destruct (prepend_ok x H Hsmall) as (q' & -> & ?). now apply yields_ok.
  - rewrite <- E in *. destruct H as [front back Hback _]. compute_some.
    assert (front <> []) by (intros ->; now rewrite Hback in E). clear E. rewrite wrap32 by lengths.
    apply yields_ok, (Holds_intro front (x :: back)); [now rewrite <- app_assoc | lengths | easy | lengths].
Qed.

Lemma holds_ok l x : small l -> Fifo_holds (cells l) x = Ok (existsb (Z.eqb x) l).
Proof.
  intro Hsmall. unfold Fifo_holds.
  rewrite (search l (fun _ todo => (cells todo, tt)) _ (fun y => if (y =? x)%Z then Some true else None)); try easy.
  - clear. induction l as [|y l IH]; [easy|]. cbn [first existsb]. rewrite (Z.eqb_sym x y). now destruct (y =? x)%Z.
  - intros _ y todo _. compute_some. now destruct (y =? x)%Z.
Qed.

Lemma contains_ok {q l} x : Holds q l -> Fifo_contains q x = Ok (existsb (Z.eqb x) l).
Proof.
  intros [front back _ ?]. unfold Fifo_contains. compute_some. rewrite !holds_ok, existsb_app by lengths.
  replace (existsb (Z.eqb x) (rev back)) with (existsb (Z.eqb x) back); [now destruct (existsb _ front)|].
  apply eq_true_iff_eq. rewrite !existsb_exists. now setoid_rewrite <- in_rev.
Qed.

Lemma toArray_ok {q l} : Holds q l -> Fifo_toArray q = Ok l.
Proof.
  intros [front back _ ?]. unfold Fifo_toArray. compute_some. rewrite new_array_nat. compute_some.
  rewrite (walk front (fun done todo =>
    (cells todo, Z.of_nat (length done), done ++ repeat 0%Z (length todo + length back), tt))); try easy; [|lengths|].
  - compute_some.
    rewrite (walk back (fun done todo =>
      (cells todo, front ++ repeat 0%Z (length todo) ++ rev done, Z.of_nat (length front + length todo), tt)));
      try easy; [lengths | now rewrite app_nil_r |].
    intros done x todo E. compute_some. rewrite wrap32 by lengths. cbn [length repeat].
    rewrite repeat_cons, <- app_assoc, app_assoc. cbn [app]. rewrite array_set_app by lengths.
    compute_some. rewrite rev_unit, <- app_assoc. repeat f_equal. lia.
  - intros done x todo E. compute_some. cbn [length Nat.add repeat]. rewrite array_set_app, wrap32 by lengths.
    compute_some. rewrite <- app_assoc. do 5 f_equal. lengths.
Qed.

Lemma of_ok l : small l -> yields (Fifo_of l) (fun q => Holds q l).
Proof.
  intro. unfold Fifo_of. compute_some. rewrite wrap32 by lengths.
  rewrite (walk (rev l) (fun done todo => (Z.of_nat (length todo) - 1, fifo (rev done) [], tt)%Z));
    [| lengths | now rewrite rev_length | | easy].
  - rewrite rev_involutive. apply yields_ok, (Holds_intro l []); [now rewrite app_nil_r | lengths | easy..].
  - intros done x todo E%(f_equal (@rev Z)). rewrite rev_involutive, rev_app_distr in E. cbn [rev] in E.
    rewrite <- app_assoc in E. cbn [app] in E. subst l. rewrite get_app, rev_unit by lengths.
    replace (0 <=? _)%Z with true by lengths. unfold Fifo_prepend, fifo. compute_some. rewrite !wrap32 by lengths.
    do 4 f_equal; [|f_equal]; lengths.
Qed.

Lemma without_ok {q l} x :
  Holds q l -> yields (Fifo_without q x) (fun q => Holds q (filter (fun y => negb (y =? x)%Z) l)).
Proof.
  intro H. unfold Fifo_without. rewrite (contains_ok x H), (toArray_ok H). compute_some.
  destruct (existsb _ l) eqn:E.
  - rewrite stream_filter_pure. compute_some.
    destruct (of_ok (filter (fun y => negb (y =? x)%Z) l)) as (q' & -> & ?); [|now apply yields_ok].
    assert (Hsmall : small l) by now destruct H. revert Hsmall. clear. apply Z.le_lt_trans, inj_le.
    induction l as [|y l IH]; [easy|]. cbn. destruct (negb _); cbn; lia.
  - apply yields_ok. replace (filter _ l) with l; [easy|]. clear H. induction l as [|y l IH]; [easy|].
    cbn in *. apply orb_false_elim in E as [E ?]. rewrite Z.eqb_sym, E. cbn. now rewrite <- IH.
Qed.
