(** The map of names, and what [stepAll] does to one name, stored or not. *)
From Raymond Require Export TableLists ResyncSafety.
Import Spec.Resync.

Lemma get_tabulate f bound x : get (map f (seq 0 bound)) x = if x <? bound then f x else None.
Proof.
  unfold get. destruct (Nat.ltb_spec x bound); [|apply nth_overflow; now rewrite map_length, seq_length].
  now rewrite (nth_indep _ _ (f 0)), map_nth, seq_nth by now rewrite ?map_length, ?seq_length.
Qed.

Lemma get_beyond names x : length names <= x -> get names x = None.
Proof. apply nth_overflow. Qed.

Lemma get_set names x entry y : get (set names x entry) y = if y =? x then entry else get names y.
Proof.
  unfold set. rewrite get_tabulate. destruct (Nat.ltb_spec y (max (length names) (S x))); [easy|].
  now rewrite eqb_false, get_beyond by lia.
Qed.

Lemma get_replaceAll f names x : get (replaceAll f names) x = match get names x with Some s => f x s | None => None end.
Proof.
  unfold replaceAll. rewrite get_tabulate. destruct (Nat.ltb_spec x (length names)); [easy | now rewrite get_beyond].
Qed.

Lemma get_putIfAbsent s l x :
  forall names, get (fold_left (putIfAbsent s) l names) x =
                match get names x with Some s' => Some s' | None => provided (contains l x) s end.
Proof.
  induction l as [|y l IH]; intro names; cbn [fold_left contains existsb]; [now destruct (get names x)|]. rewrite IH.
  unfold putIfAbsent.
  destruct (get names y) eqn:E; rewrite ?get_set; (destruct (Nat.eqb_spec x y) as [-> | _]; [now rewrite E | easy]).
Qed.

Section Projection.
  Context {A} (g : list Effect -> list A) (g_nil : g [] = []) (g_app : forall l l', g (l ++ l') = g l ++ g l').

  Lemma inOrder_one f names x :
    (forall y s, y <> x -> g (f y s) = []) ->
    g (inOrder f names) = match get names x with Some s => g (f x s) | None => [] end.
  Proof.
    intro Hothers. unfold inOrder. set (entry y := match get names y with Some s => f y s | None => [] end).
    assert (H : forall bound, g (flat_map entry (seq 0 bound)) = if x <? bound then g (entry x) else []).
    { induction bound as [|k IH]; [easy|]. rewrite seq_S, flat_map_app, g_app, IH. cbn [flat_map plus].
      rewrite app_nil_r.
      destruct (Nat.ltb_spec x k), (Nat.ltb_spec x (S k)); try lia; [| now replace k with x by lia |];
        (replace (g (entry k)) with (@nil A); [apply app_nil_r|]); unfold entry; destruct (get names k);
        now rewrite ?Hothers by lia. }
    rewrite H. unfold entry.
    destruct (Nat.ltb_spec x (length names)); [now destruct (get _ _) | now rewrite get_beyond].
  Qed.

  Lemma inOrder_none f names : (forall y s, g (f y s) = []) -> g (inOrder f names) = [].
  Proof. intro H. rewrite (inOrder_one f names 0) by easy. now destruct (get _ _). Qed.
End Projection.

Definition view t x := peerOf t (nodeOf t x).
Definition From n := Forall (fun send => from send = n).

Lemma peerOf_rest t : peerOf t (node (rest t)) = rest t.
Proof. unfold peerOf. now destruct (rest t). Qed.

Lemma nodeOf_forget t x : nodeOf (forget t) x = nodeOf t x.
Proof.
  unfold nodeOf. cbn [forget names rest]. rewrite get_replaceAll. destruct (get _ _); [|easy].
  now destruct (equals _ _).
Qed.

Lemma To_map n b (f : Kind -> LinkMessage) sends :
  From n sends -> To b (map (fun send => Send (to send) (f (kind send))) sends) = map f (Along n b sends).
Proof.
  unfold To, Along. induction 1 as [|send sends E _ IH]; [easy|]. cbn. rewrite IH, E, Nat.eqb_refl.
  now destruct (_ =? b).
Qed.

Lemma To_entered b x before after : To b (entered x before after) = [].
Proof. unfold entered. now destruct (_ && _). Qed.

Lemma Entries_entered x y before after :
  Entries x (entered y before after) = if y =? x then length (entered y before after) else 0.
Proof. unfold entered, Entries, count. destruct (_ && _); cbn; now destruct (y =? x). Qed.

Lemma only_sends {A} (f : A -> nat) g x l :
  Entries x (map (fun a => Send (f a) (g a)) l) = 0 /\ Senders (map (fun a => Send (f a) (g a)) l) = [].
Proof. now induction l. Qed.

Section Batch.
  Context {C : Config} (n : nat).

  Lemma add_encode x send : add n x send = map (Send (to send)) (encode n (to send) x (kind send)).
  Proof. unfold add, encode. now destruct (kind send), (says n (to send) true). Qed.

  Lemma To_held b x before step :
    To b (held n x before step) = flat_map (encode n b x) (map kind (filter (fun send => to send =? b) (snd step))).
  Proof.
    unfold held. rewrite To_app, To_entered, app_nil_r. induction (snd step) as [|send sends IH]; [easy|].
    cbn [flat_map filter]. rewrite To_app, IH, add_encode.
    assert (H : forall w, To b (map (Send (to send)) w) = if to send =? b then w else []).
    { unfold To. induction w as [|? ? IHw]; cbn; rewrite ?IHw; now destruct (_ =? b). }
    rewrite H. now destruct (Nat.eqb_spec (to send) b) as [-> | _].
  Qed.

  Lemma encoded b x y w :
    let w' := flat_map (encode n b y) w in filter (about x) w' = (if x =? y then w' else []) /\ ranked 2 w' = [].
  Proof.
    cbv zeta. unfold ranked. induction w as [|k w [IH IH']]; [now destruct (x =? y)|].
    cbn [flat_map]. rewrite !filter_app, IH, IH'. generalize (flat_map (encode n b y) w). unfold encode.
    destruct k, (says n b true); cbn; now destruct (x =? y).
  Qed.

  Lemma held_reports x y before step :
    Entries x (held n y before step) = Entries x (entered y before (node (fst step))) /\
    Senders (held n y before step) = [].
  Proof.
    unfold held. induction (snd step) as [|send sends [IH IH']]; [unfold entered; now destruct (_ && _)|].
    cbn [flat_map]. rewrite <- app_assoc, Entries_app, Senders_app, IH, IH', add_encode.
    now induction (encode n (to send) y (kind send)).
  Qed.

  (** The batch holds what x and [rest] have sent, while x went from [before] to [after]. *)
  Record Holds batch x before after sends restSends : Prop := {
    holds_own : forall b, filter (about x) (To b batch) = flat_map (encode n b x) (Along n b sends);
    holds_ends : forall b, ranked 2 (To b batch) = map (fun _ => EndOfList) (Along n b restSends);
    holds_entry : Entries x batch = length (entered x before after) }.

  Section StepAll.
    Context (t : Table) (event : nat -> Peer -> Peer * list Message) (ofRest : Peer * list Message) (x : nat).

    Let step := event x (view t x).

    Hypothesis unstored : get (names t) x = None -> step = ofRest /\ held n x (node (rest t)) ofRest = [].

    Lemma stepAll_view :
      up (fst step) = up (fst ofRest) -> heard (fst step) = heard (fst ofRest) ->
      view (fst (stepAll n t event ofRest)) x = fst step.
    Proof.
      intros Hup Hheard. unfold view, peerOf, nodeOf. cbn [stepAll fst rest names].
      rewrite get_replaceAll, <- Hup, <- Hheard.
      clear Hup Hheard. unfold step, view, nodeOf in *.
      destruct (get (names t) x); [|destruct (unstored eq_refl) as [<- _]]; now destruct (fst (event x _)).
    Qed.

    Lemma stepAll_holds :
      From n (snd step) -> From n (snd ofRest) ->
      Holds (snd (stepAll n t event ofRest)) x (nodeOf t x) (node (fst step)) (snd step) (snd ofRest).
    Proof.
      intros Hfrom Hrest. cbn [stepAll snd].
      assert (Hone : forall A (g : list Effect -> list A), g [] = [] -> (forall l l', g (l ++ l') = g l ++ g l') ->
                (forall y s step, y <> x -> g (held n y s step) = []) ->
                g (inOrder (fun y s => held n y s (event y (peerOf t s))) (names t)) = g (held n x (nodeOf t x) step)).
      { intros A g Hnil Happ Hothers. rewrite (inOrder_one g Hnil Happ _ _ x) by auto. unfold step, view, nodeOf in *.
        destruct (get (names t) x); [easy | now destruct (unstored eq_refl) as [-> ->]]. }
      split; [intro b; rewrite To_app, (To_map n b (fun _ => EndOfList)) by easy; unfold ranked; rewrite filter_app..
      |].
      - rewrite (Hone _ (fun l => filter (about x) (To b l))); [| easy | intros; now rewrite To_app, filter_app |].
        + replace (filter _ (map _ _)) with (@nil LinkMessage) by now induction (Along n b (snd ofRest)).
          rewrite To_held, (proj1 (encoded b x x _)), Nat.eqb_refl, app_nil_r. unfold Along. do 2 f_equal.
          apply filter_ext_in. intros send ->%(proj1 (Forall_forall _ _) Hfrom). now rewrite Nat.eqb_refl.
        + intros. now rewrite To_held, (proj1 (encoded b x y _)), eqb_false by auto.
      - rewrite (inOrder_none (fun l => filter _ (To b l))); [| easy | intros; now rewrite To_app, filter_app |].
        + induction (Along n b (snd ofRest)); [easy|]. cbn in *. now f_equal.
        + intros. rewrite To_held. apply (encoded b x).
      - rewrite Entries_app, (proj1 (only_sends _ _ x _)). unfold Entries, count.
        rewrite Hone; [| easy | apply filter_app | intros; apply length_zero_iff_nil];
          change (length (filter _ ?effects)) with (Entries x effects);
          rewrite (proj1 (held_reports _ _ _ _)), Entries_entered; now compare_all.
    Qed.
  End StepAll.

  Lemma stepAll_senders t event ofRest : Senders (snd (stepAll n t event ofRest)) = [].
  Proof.
    cbn [stepAll snd]. rewrite Senders_app, (proj2 (only_sends _ _ 0 _)), (inOrder_none Senders);
      auto using Senders_app.
    intros. apply (held_reports 0).
  Qed.

  (** The effects are, to x, these messages of Resync. *)
  Definition Carries effects x sends :=
    forall b, Tidy false (To b effects) /\ Table.Read x n b false (To b effects) = Along n b sends.

  Lemma flush_carries batch before after sends restSends (greets : nat -> bool) :
    (forall x, Holds batch x (before x) (after x) (sends x) restSends) ->
    (forall x b, Shape (greets b) (Along n b (sends x))) ->
    (forall b, length (Along n b restSends) = Count (greets b)) ->
    forall x, Carries (flush batch) x (sends x).
  Proof.
    intros H Hshape Hrest x b. rewrite To_flush.
    assert (ranked 2 (To b batch) = if greets b then [EndOfList] else []).
    { rewrite (holds_ends _ _ _ _ _ _ (H x)). specialize (Hrest b).
      now destruct (greets b), (Along n b restSends) as [|? []]. }
    split; [apply (batch_tidy n b (greets b) _ (fun x => Along n b (sends x))) |
            apply (batch_read n b (greets b) _ (fun x => Along n b (sends x)))]; try easy; intro; apply H.
  Qed.
End Batch.
