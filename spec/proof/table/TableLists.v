(** What a name reads in a sequence of link messages, and in a batch that has been flushed. *)
From Raymond Require Export Links TableModel TableSpec.
Import Spec.Resync.

Definition Plain := Forall (fun k => Announces k = false).

(** Each list is whole and has no signal inside, and no signal is an announcement.  [open]: a list has begun. *)
Fixpoint Tidy (open : bool) w :=
  match w with
  | [] => open = false
  | Listed _ :: w => Tidy true w
  | EndOfList :: w => Tidy false w
  | Signal _ k :: w => open = false /\ Announces k = false /\ Tidy false w
  end.

Lemma Tidy_app w w' : Tidy false w' -> forall open, Tidy open w -> Tidy open (w ++ w').
Proof. intro. induction w as [|[] w IH]; cbn; intuition (subst; auto). Qed.

Lemma To_app b l l' : To b (l ++ l') = To b l ++ To b l'.
Proof. apply flat_map_app. Qed.

Lemma Senders_app l l' : Senders (l ++ l') = Senders l ++ Senders l'.
Proof. apply flat_map_app. Qed.

Lemma Entries_app x l l' : Entries x (l ++ l') = Entries x l + Entries x l'.
Proof. apply count_app. Qed.

Definition ranked r w := filter (fun m => rank (Send 0 m) =? r) w.
Definition sorted w := ranked 1 w ++ ranked 2 w ++ ranked 3 w.

Lemma To_flush b batch : To b (flush batch) = sorted (To b batch).
Proof.
  assert (H : forall r, To b (filter (fun e => rank e =? r) batch) = ranked r (To b batch)).
  { intro r. unfold To, ranked. induction batch as [|e batch IH]; [easy|]. cbn [filter flat_map].
    rewrite filter_app, <- IH. destruct e as [a m | |]; try now destruct (_ =? r).
    change (rank (Send a m)) with (rank (Send 0 m)).
    destruct (_ =? r) eqn:E; cbn [flat_map]; destruct (a =? b); cbn [filter]; now rewrite ?E. }
  assert (Hnone : forall w, ranked 0 w = [] /\ ranked 4 w = []) by now induction w as [|[]].
  unfold flush. cbn [flat_map]. rewrite app_nil_r, !To_app, !H. destruct (Hnone (To b batch)) as [-> ->].
  now rewrite app_nil_r.
Qed.

Lemma Senders_flush batch : Senders (flush batch) = Senders batch.
Proof.
  assert (H : forall r, Senders (filter (fun e => rank e =? r) batch) = if r =? 0 then Senders batch else []).
  { intro r. induction batch as [|[? [] | |] batch IH]; destruct r as [|[|[|[|[]]]]]; try easy. cbn. now f_equal. }
  unfold flush. cbn [flat_map]. rewrite !Senders_app, !H. apply app_nil_r.
Qed.

Lemma Entries_flush x batch : Entries x (flush batch) = Entries x batch.
Proof.
  unfold flush. cbn [flat_map]. rewrite !Entries_app. unfold Entries.
  induction batch as [|[? [] | |] batch IH]; [easy | ..]; cbn [filter rank Nat.eqb]; rewrite !count_cons;
    cbn [Count]; lia.
Qed.

Definition about x m := match m with Listed y | Signal y _ => x =? y | EndOfList => false end.

(** One end's messages to the other: an announcement if it [greets], and then none. *)
Definition Shape (greets : bool) w :=
  if greets then exists k w', w = k :: w' /\ Announces k = true /\ Plain w' else Plain w.

Section Reading.
  Context {C : Config} (m n : nat).

  Lemma says_announces listed : Announces (says m n listed) = true.
  Proof. unfold says. now destruct (eqb _ _). Qed.

  Lemma Read_app x w w' :
    forall open listed, Tidy open w -> (open = false -> listed = false) ->
    Table.Read x m n listed (w ++ w') = Table.Read x m n listed w ++ Table.Read x m n false w'.
  Proof.
    induction w as [|[] w IH]; cbn; intros open listed H Hlisted.
    - now rewrite Hlisted.
    - now apply (IH true).
    - now rewrite (IH false).
    - rewrite (IH false), app_assoc; tauto.
  Qed.

  Lemma Read_list x l w :
    forall listed, Table.Read x m n listed (map Listed l ++ w) = Table.Read x m n (listed || contains l x) w.
  Proof. induction l as [|y l IH]; intro; cbn; now rewrite ?orb_false_r, ?IH, ?orb_assoc. Qed.

  Lemma Tidy_list l w : forall open, Tidy open (map Listed l ++ w) = Tidy (if l then open else true) w.
  Proof. induction l as [|y l IH]; intro; [easy|]. cbn. rewrite IH. now destruct l. Qed.

  Lemma open_list x w :
    forall listed, Tidy true w -> exists listed' w', Table.Read x m n listed w = says m n listed' :: w'.
  Proof. induction w as [|[] w IH]; cbn; intros; easy || eauto. Qed.

  (** What [add] makes of a message of the name x. *)
  Definition encode x k :=
    match k, says m n true with
    | MINE, MINE | YOURS, YOURS => [Listed x]
    | MINE, _ | YOURS, _ => []
    | k, _ => [Signal x k]
    end.

  Lemma encode_plain x w : Plain w -> flat_map (encode x) w = map (Signal x) w.
  Proof. induction 1 as [|[] w ? _ IH]; try easy; cbn; now f_equal. Qed.

  Lemma encode_greeting k :
    Announces k = true ->
    exists listed, k = says m n listed /\ forall x, encode x k = if listed then [Listed x] else [].
  Proof.
    unfold encode, says. destruct k, (Parent m =? n); try easy; intros _; solve [now exists true | now exists false].
  Qed.

  Lemma Read_about x w listed w' :
    Table.Read x m n listed (ranked 1 w ++ w') = Table.Read x m n listed (ranked 1 (filter (about x) w) ++ w') /\
    Table.Read x m n listed (ranked 3 w) = Table.Read x m n listed (ranked 3 (filter (about x) w)).
  Proof.
    split; revert listed; (induction w as [|[y| |y k] w IH]; intro; [easy | | apply IH |]); cbn;
      destruct (x =? y) eqn:E; cbn; rewrite ?E, ?orb_false_r; cbn; try apply IH. f_equal. apply IH.
  Qed.

  Lemma Read_signals x y w :
    Table.Read x m n false (map (Signal y) w) = if x =? y then w else [].
  Proof. induction w as [|k w IH]; cbn; rewrite ?IH; now destruct (x =? y). Qed.

  Lemma ranked_signals x w : ranked 1 (map (Signal x) w) = [] /\ ranked 3 (map (Signal x) w) = map (Signal x) w.
  Proof. induction w as [|k w [? ?]]; [easy|]. split; [easy|]. cbn. now f_equal. Qed.

  Section Batch.
    Context (greets : bool) (w : list LinkMessage) (sent : nat -> list Kind)
      (shape : forall x, Shape greets (sent x))
      (own : forall x, filter (about x) w = flat_map (encode x) (sent x))
      (ends : ranked 2 w = if greets then [EndOfList] else []).

    Lemma batch_parts x :
      exists listed signals,
        Plain signals /\ sent x = (if greets then [says m n listed] else []) ++ signals /\
        filter (about x) w = (if greets && listed then [Listed x] else []) ++ map (Signal x) signals.
    Proof.
      rewrite own. specialize (shape x). destruct greets; [|exists false, (sent x); now rewrite encode_plain].
      destruct shape as (k & signals & -> & (listed & -> & E)%encode_greeting & ?). exists listed, signals.
      cbn [flat_map]. now rewrite E, encode_plain.
    Qed.

    Lemma batch_read x : Table.Read x m n false (sorted w) = sent x.
    Proof.
      destruct (batch_parts x) as (listed & signals & _ & -> & E). destruct (ranked_signals x signals) as [E1 E3].
      assert (Hsignals : Table.Read x m n false (ranked 3 w) = signals).
      { rewrite (proj2 (Read_about x w false [])), E. unfold ranked in *.
        rewrite filter_app, E3. destruct (_ && _); cbn; now rewrite Read_signals, Nat.eqb_refl. }
      unfold sorted. rewrite (proj1 (Read_about x w _ _)), E, ends. unfold ranked at 1. unfold ranked in E1.
      rewrite filter_app, E1. destruct greets, listed; cbn; now rewrite ?Nat.eqb_refl, <- Hsignals.
    Qed.

    Lemma batch_tidy : Tidy false (sorted w).
    Proof.
      assert (Hall : Forall (fun message => match message with
                                            | Listed _ => greets = true
                                            | Signal _ k => Announces k = false
                                            | EndOfList => True
                                            end) w).
      { apply Forall_forall. intros [x| |x k] Hin; [|easy|];
          destruct (batch_parts x) as (listed & signals & Hplain & _ & E);
          (eassert (H : In _ (filter (about x) w)) by (apply filter_In; split; [exact Hin | apply Nat.eqb_refl]));
          rewrite E in H; apply in_app_iff in H as [H | (k' & [=] & ?)%in_map_iff].
        - now destruct greets.
        - destruct (_ && _); cbn in H; intuition congruence.
        - subst. now apply (proj1 (Forall_forall _ _) Hplain). }
      unfold sorted. rewrite ends. clear - Hall.
      assert (H : Tidy false (ranked 3 w)) by now induction Hall as [|[]].
      revert H. generalize (ranked 3 w). intros behind H. destruct greets.
      - generalize false. clear Hall. induction w as [|[] ? IH]; intro; try apply IH. apply H.
      - now induction Hall as [|[]].
    Qed.
  End Batch.
End Reading.
