(** Two more facts about Resync, on which the refusals of a node rely: one that has no holder
    gets only announcements, and no REQUEST comes from the neighbour that a node points at.

    While the sender's end is up they follow from the invariant of the link.  After that
    it sends nothing, and the receiver's steps keep them true. *)
From Raymond Require Export ResyncSafety.
Import Spec.Resync.

(** No PRIVILEGE travels behind a REQUEST. *)
Fixpoint AsksLast w := match w with [] => True | k :: w => (Asks k = true -> count Grants w = 0) /\ AsksLast w end.

Lemma AsksLast_app w w' : AsksLast w -> AsksLast w' -> count Asks w = 0 \/ count Grants w' = 0 -> AsksLast (w ++ w').
Proof.
  induction w as [|k w IH]; [easy|]. cbn [AsksLast app]. rewrite count_cons, count_app. intros [H ?] ? ?.
  split; [intro E; rewrite E in *; cbn [Count] in *; specialize (H eq_refl) | apply IH; try easy]; lia.
Qed.

Section Arithmetic.
  Context {a b ab ba} (H : Handshake a b ab ba).

  Lemma live_sender :
    is_up a = 1 ->
    (1 <= privileges ab + requests ab -> knows b = 1) /\
    (knows b = 1 -> aims b = 1 -> 1 <= requests ab -> privileges ab = 0 -> 1 <= yourses ab /\ is_child a = 1).
  Proof. clauses H. lia. Qed.

  Lemma may_send :
    has_queued a <= has_heard a /\ has_heard a <= is_up a /\ (is_up a = 1 -> requests ab <= is_asking a) /\
    requests ba + has_queued a <= 1 /\ mines ba + yourses ba + has_heard a <= 1 /\
    (1 <= privileges ba + requests ba -> 1 <= mines ba + yourses ba + has_heard a).
  Proof. clauses H. lia. Qed.
End Arithmetic.

Section Due.
  Context {C : Config} (tree : IsTree).

  (** n, in state s, is ready for the messages w from m. *)
  Definition Expects m n s w :=
    (1 <= count Grants w + count Asks w -> Known s = true) /\
    (Points s m = true -> 1 <= count Asks w -> count Grants w = 0 -> 1 <= count IsYours w /\ Child m n = true).

  Lemma Expects_quiet m n s w : count Grants w + count Asks w = 0 -> Expects m n s w.
  Proof. split; lia. Qed.

  Lemma Expects_holder m n s s' w : holder s' = holder s -> Expects m n s w -> Expects m n s' w.
  Proof. unfold Expects, Known, Points. now intros ->. Qed.

  Lemma Expects_live s last m n :
    Structure s last -> Link m n = true -> Up s m n = true -> Expects m n (node (peer s n)) (wire s m n).
  Proof.
    intros I L U. destruct (links_agree _ _ I m n L) as [H _].
    destruct (live_sender H) as [Hknown Hfacing]; fields; [unfold Up in U; now rewrite U|]. split.
    - intro. apply Count_true. lia.
    - intros P ? ?. pose proof (Points_Known _ _ P) as K. rewrite aim_Points, K, P in Hfacing by easy.
      destruct Hfacing; try easy. split; [easy | apply Count_true; lia].
  Qed.

  Lemma Announce_quiet m n s to :
    n < size -> let w := Along m n (Announce m s to) in count Grants w + count Asks w = 0 /\ AsksLast w.
  Proof. intro. cbv zeta. rewrite Along_Announce by easy. now destruct (_ && _), (Points s n). Qed.

  Section Event.
    Context {s last action n p hello rest} (I : Structure s last) (Hn : n < size)
      (event : Event s action n p hello rest) {b} (L : Link n b = true).

    Notation settled := (event_settled I Hn event).
    Notation other := (Link_neq _ _ L).
    Notation nodup := (no_duplicates _ _ (fit_sound _ _ (event_fit I Hn event))).

    Lemma event_sends :
      exists new,
        wire (Finish s n p hello rest) n b = wire s n b ++ new /\ AsksLast new /\
        (Up s n b = false -> count Grants new + count Asks new = 0) /\
        (count Asks (wire s n b) = 0 \/ count Grants new = 0).
    Proof.
      rewrite Finish_wire, (event_elsewhere event n b other). destruct (event_agree tree b I Hn event L) as [H _].
      destruct (Up s b n); cbn [post] in *; [|exists []; rewrite app_nil_r; cbn; tauto].
      eexists. rewrite <- app_assoc. split; [reflexivity|].
      assert (count Grants (Along n b hello) + count Asks (Along n b hello) = 0 /\ AsksLast (Along n b hello)) as [? ?].
      { clear - event L tree. destruct event; try easy. destruct (Known _); [easy|].
        apply Announce_quiet, (Link_nodes tree _ _ L). }
      destruct (settled_balance settled b nodup other) as (Hpoints & Hqueued & _).
      destruct (may_send H) as (? & Hup & Hasking & _). fields. rewrite !count_app in *.
      unfold Up. rewrite <- (event_up event). split; [|split].
      - apply AsksLast_app; [easy | | lia]. unfold Along.
        destruct settled as [| | |h ? ? []]; try destruct Piggyback; cbn; try easy; now destruct (_ && _).
      - intro E. rewrite E in Hup. cbn [Count] in Hup.
        enough (~ 1 <= count Asks (Along n b (snd (Settle n (node p) (heard p))))) by lia.
        intros (k & (_ & _ & _ & _ & Hheard)%in_Along%(settled_sends settled) & ?)%count_positive.
        cbn in Hheard. now rewrite Hheard in Hup.
      - pose proof (Asking_le (node p) b). pose proof (Count_le (up p b)).
        pose proof (Count_le (Points (fst (Settle n (node p) (heard p))) b)). lia.
    Qed.

    Lemma event_expects : Expects b n (node (peer s n)) (wire s b n) -> Expects b n (node p) (rest b n).
    Proof.
      pose proof other. destruct (links_agree _ _ I n b L) as [H' _]. apply may_send in H' as (_ & _ & _ & Honce & _).
      fields.
      destruct event as [? n e Hown _ | m n k tail _ E Hk | m n mine tail _ E]; cbn [with_node node].
      - apply Expects_holder, (own_event_unseen _ _ _ Hown).
      - rewrite OnMessage_eq. unfold rewire. rewrite Nat.eqb_refl, andb_true_r. unfold Expects, Known, Points.
        cbn [holder].
        destruct (Nat.eqb_spec b m) as [-> | _]; [rewrite E, !count_cons in *|];
          destruct k; try easy; cbn [Grants Asks IsYours Count] in *; rewrite ?(eqb_false n) by auto; try easy.
        intros [Hknown _]. split; [intro; apply Hknown|]; lia.
      - assert (Htail : forall q, count q (wire s b n) =
                                  Count ((b =? m) && q (Announcement mine)) + count q (rewire (wire s) m n tail b n)).
        { intro. unfold rewire. compare_all; [subst; now rewrite E, count_cons | easy]. }
        unfold Expects at 1. rewrite !Htail. replace (Grants _) with false by now destruct mine.
        replace (Asks (Announcement mine)) with false by now destruct mine. rewrite andb_false_r. cbn [Count plus].
        intros [Hknown Hfacing]. unfold Told. destruct (Known (node (peer s n))) eqn:K.
        2: { apply Expects_quiet. apply Nat.le_0_r, Nat.nlt_ge. now intros ?%Hknown. }
        unfold Hear. destruct (retakes m mine) eqn:R; (split; [easy|]).
        + unfold Points. cbn. now rewrite eqb_false by auto.
        + cbn [with_heard node]. intros P ? ?. destruct Hfacing as [Hyours Hchild]; try easy. split; [|easy].
          destruct (Nat.eqb_spec b m) as [<- | _]; [|easy]. unfold retakes in R. rewrite P, Hchild in R.
          now destruct mine.
    Qed.

    Lemma settle_expects :
      Expects b n (node p) (rest b n) -> Expects b n (fst (Settle n (node p) (heard p))) (rest b n).
    Proof.
      intros [Hknown Hfacing]. split.
      - intros K%Hknown. pose proof (settled_known settled) as E. unfold Known in *.
        destruct (holder (fst _)); [easy|]. now rewrite (proj1 E) in K.
      - intros P ?. apply Hfacing; [|easy]. destruct (settled_balance settled b nodup other) as (Hpoints & Hqueued & _).
        destruct (event_agree tree b I Hn event L) as [(_ & _ & _ & ? & _)%may_send _]. fields.
        rewrite P in Hpoints. cbn [Count] in Hpoints. apply Count_true. lia.
    Qed.
  End Event.

  Definition Orderly s m n := AsksLast (wire s m n) /\ Expects m n (node (peer s n)) (wire s m n).

  Lemma Next_Orderly s last action s' m n :
    Structure s last -> Link m n = true -> Orderly s m n -> Next s action = Some s' -> Orderly s' m n.
  Proof.
    intros I L [Hlast Hexpects] Hnext. pose proof (Link_neq _ _ L). destruct (Link_nodes tree _ _ L).
    destruct (Next_Structure tree _ _ _ _ I Hnext) as [last' I'].
    pose proof (Expects_live _ _ m n I' L) as Hlive. clear I'. unfold Orderly.
    destruct (Next_cases tree _ _ _ Hnext) as [? k p hello rest Hk event | c p | ? a b f | k].
    - unfold Up in Hlive. rewrite Finish_peer in *. destruct (Nat.eq_dec k m) as [-> | ?].
      + destruct (event_sends I Hk event L) as (new & E & ? & Hdown & ?).
        rewrite E, update_same, update_other in * by easy. split; [now apply AsksLast_app|].
        cbn [with_node up] in Hlive. rewrite (event_up event) in Hlive. fold (Up s m n) in Hlive.
        destruct (Up s m n); [auto|]. specialize (Hdown eq_refl). destruct Hexpects as [Hknown Hfacing].
        unfold Expects. rewrite !count_app. split; [intro; apply Hknown; lia|].
        intros. destruct Hfacing; try easy; try lia. split; [lia | easy].
      + rewrite Finish_wire_other by auto. destruct (Nat.eq_dec k n) as [-> | ?].
        * rewrite update_same. apply Link_flip in L.
          split; [|now apply (settle_expects I Hk event L), (event_expects I Hk event L)].
          destruct event as [| ? ? ? ? _ E | ? ? ? ? _ E]; [easy | ..]; unfold rewire; compare_all; subst; try easy;
            rewrite E in Hlast; apply Hlast.
        * now rewrite update_other, (event_elsewhere event) by auto.
    - rewrite (proj1 (Connected_peer _ _ _ _)). cbn [Connected wire OnConnect snd]. unfold rewire.
      compare_all; subst; cbn [andb]; try easy; (split; [|apply Expects_quiet]); now apply Announce_quiet.
    - cbn [Close peer wire]. unfold rewire. destruct (_ && _); [split; [easy | now apply Expects_quiet]|].
      split; [easy|]. revert Hexpects. apply Expects_holder. unfold update. compare_all; now subst.
    - cbn [Crashed peer wire]. unfold update. destruct (n =? k); [split; [easy | now apply Expects_quiet] | easy].
  Qed.

  Lemma reachable_Orderly s m n : Reachable Init Next s -> Link m n = true -> Orderly s m n.
  Proof.
    intros R L. induction R as [|s a s' R IH]; [split; [easy | now apply Expects_quiet]|].
    destruct (reachable_Structure tree s R) as [last I]. eauto using Next_Orderly.
  Qed.

  Section Consequences.
    Context {s m n} (R : Reachable Init Next s) (L : Link m n = true).

    (** What the first message on a wire finds at its receiver. *)
    Lemma first_message k w :
      wire s m n = k :: w ->
      let p := peer s n in
      count IsMine w + count IsYours w = 0 /\ heard p m = negb (Announces k) /\ (Known (node p) = false -> w = []) /\
      (Grants k = true -> Asking (node p) m = true) /\
      (k = REQUEST -> Points (node p) m = false /\ Queued (node p) m = false).
    Proof.
      intros E p. destruct (reachable_Structure tree s R) as [last I].
      destruct (reachable_Orderly s m n R L) as (Hlast & Hknown & Hfacing). apply Link_flip in L as L'.
      pose proof (due I m k w L' E) as [_ Hgrant Hask]. destruct (links_agree _ _ I n m L') as (H & _ & Hordered).
      apply may_send in H as (_ & _ & _ & _ & ? & ?). fields. unfold Ordered in Hordered.
      fold p in Hknown, Hfacing, Hask.
      rewrite E, !count_cons in *. cbn [tl] in Hordered. repeat apply conj; [easy | | | easy |].
      - subst p. destruct (heard (peer s n) m), k; cbn [Count IsMine IsYours Grants Asks] in *; easy || lia.
      - intro K. apply silent. rewrite K in Hknown. enough (~ 1 <= count Grants w + count Asks w) by lia.
        intro. discriminate Hknown. lia.
      - intros ->. split; [|auto]. destruct Hlast as [Hlast _]. specialize (Hlast eq_refl).
        destruct (Points (node p) m); [|easy]. cbn [Count IsYours Grants Asks] in Hfacing.
        specialize (Hfacing eq_refl). lia.
    Qed.
  End Consequences.
End Due.
