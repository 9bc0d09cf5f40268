(** More things that never happen, so that a node may refuse them. *)
From Raymond Require Safety.
From Raymond Require Export Orderly.

Section Nodes.
  Context {C : Config}.

  Lemma settled_piggyback {n open s s' sends} m :
    Settled n open s s' sends -> In m sends -> kind m = PRIVILEGE_REQUEST -> Piggyback = true.
  Proof.
    intros [| | |? ? ? []]; destruct Piggyback; cbn; intuition (subst; easy).
  Qed.
End Nodes.

Module WithoutFaults.
  Import Safety Spec.Raymond.

  Lemma piggybacked {C : Config} (tree : IsTree) s :
    Reachable Init Next s -> forall m, In m (net s) -> kind m = PRIVILEGE_REQUEST -> Piggyback = true.
  Proof.
    induction 1 as [|s a s' I%(reachable_Structure tree) IH H]; [easy|].
    destruct (Next_cases tree _ _ _ I H) as (n & e & rest & _ & Hevent & ->). cbn. intros m [Hm | Hm]%in_app_iff.
    - apply IH. destruct Hevent as [| ? ? ? ->]; [easy|]. rewrite in_app_iff in *. cbn. tauto.
    - apply (settled_piggyback m (Settle_cases n e (Link n) (Link_irrefl n)) Hm).
  Qed.

  (** A REQUEST from the holder has overtaken a PRIVILEGE, which was asked for. *)
  Lemma overtaken {C : Config} s a b :
    Structure s -> In (Msg REQUEST a b) (net s) -> Points (node s b) a = true -> asked (node s b) = true.
  Proof.
    intros I Hm Hpoints. destruct (proj1 (Local s I) _ Hm) as [L _]. cbn in L.
    assert (1 <= Requests s a b) by (apply count_positive; exists REQUEST; now rewrite in_Along).
    pose proof (Oriented s I a b L) as H1. pose proof (AskedOnce s I a b L) as H2.
    pose proof (AskedOnce s I b a (Link_flip _ _ L)) as H3. unfold Asking in *. rewrite Hpoints in *.
    destruct (asked (node s b)); [easy|]. destruct (Points (node s a) b), (asked (node s a)); cbn in *; lia.
  Qed.
End WithoutFaults.

Module WithFaults.
  Import Spec.Resync.

  Section Wires.
    Context {C : Config} (tree : IsTree).

    Lemma hello_announces {s action n p hello rest} m :
      Event s action n p hello rest -> In m hello -> Announces (kind m) = true.
    Proof.
      intros []; try easy. destruct (Known _); [easy|]. unfold Announce. destruct (holder _); [|easy].
      intros (k & <- & _)%in_map_iff. cbn. now destruct (_ =? k).
    Qed.

    Lemma connect_announces n p m a b k : In k (Along a b (snd (OnConnect n p m))) -> Announces k = true.
    Proof.
      rewrite in_Along. cbn. unfold Announce. destruct (holder _); [|easy].
      intros (x & [= <- _ _] & _)%in_map_iff. now destruct (_ =? x).
    Qed.

    Lemma piggybacked s :
      Reachable Init Next s -> forall a b, In PRIVILEGE_REQUEST (wire s a b) -> Piggyback = true.
    Proof.
      induction 1 as [|s action s' [last I]%(reachable_Structure tree) IH H%(Next_cases tree)]; [easy|].
      intros a b. destruct H as [action n p hello rest Hn Hevent | c p | |];
        cbn [Finish After Connected Close Crashed wire snd].
      - assert (Hrest : In PRIVILEGE_REQUEST (rest a b) -> Piggyback = true).
        { destruct Hevent as [| m n k tail _ E | m n k tail _ E]; [apply IH | ..]; unfold rewire;
            (destruct (_ && _); [intro; apply (IH m n); rewrite E; now right | apply IH]). }
        destruct (_ && _); [|easy]. intros [? | [Hm | Hm]%in_Along%in_app_iff]%in_app_iff; [auto | |].
        + now apply (hello_announces _ Hevent) in Hm.
        + now apply (settled_piggyback _ (event_settled I Hn Hevent) Hm).
      - unfold rewire. do 2 (destruct (_ && _); [now intros ?%connect_announces|]). apply IH.
      - unfold rewire. destruct (_ && _); [easy | apply IH].
      - destruct (b =? n); [easy | apply IH].
    Qed.

    (** The first message on a connection is its one announcement, and MINE comes from the token's side. *)
    Lemma next_message s last a b k rest :
      Structure s last -> Link a b = true -> wire s a b = k :: rest ->
      up (peer s b) a = true /\ heard (peer s b) a = negb (Announces k) /\
      (k = MINE -> Known (node (peer s b)) = true -> Points (node (peer s b)) a = true).
    Proof.
      intros I L E. destruct (links_agree _ _ I a b L) as (H & Hordered & _). rewrite E in *.
      unfold Ordered in Hordered. cbn [tl] in Hordered. clauses H. fields. rewrite !count_cons in *.
      split; [apply Count_true | split; [|intros -> K; rewrite <- (aim_Points _ (last b)) by easy; apply Count_true]].
      - destruct k; cbn [Count IsMine IsYours Grants Asks] in *; lia.
      - destruct k; cbn [Count IsMine IsYours Grants Asks Announces negb] in *;
          (apply Count_true || apply Count_false); lia.
      - cbn [Count IsMine] in *. lia.
    Qed.
  End Wires.
End WithFaults.
