(** Resync.java goes in lockstep with Spec.Resync. *)
From Raymond Require Export JavaRules JavaLockstep.
From Raymond Require Import Expected.
Import Spec.Resync.
Module J := JavaSpec.JavaResync.

Section OneNode.
  Context {S : Setting}.

  Inductive PeerIs : Peer'class -> Peer -> Prop :=
    peer_is x s up heard :
      NodeIs x s -> PeerIs (Peer'new x (nodes up) (nodes heard)) {| node := s; up := up; heard := heard |}.

  Lemma node_of {x p} : PeerIs x p -> NodeIs (Peer'node x) (node p).
  Proof. now intros []. Qed.

  Lemma with_ok f m : m < size -> Resync_with (nodes f) (int m) = Ok (nodes (update f m true)).
  Proof. intro. unfold Resync_with. execute. now rewrite add_nodes. Qed.

  Lemma without_ok f m : Resync_without (nodes f) (int m) = Ok (nodes (update f m false)).
  Proof. unfold Resync_without. execute. now rewrite remove_nodes. Qed.

  Lemma announce_ok {x s} n to :
    NodeIs x s -> yields (Resync_announce x (nodes to)) (fun l => Sent n l (Announce n s to)).
  Proof.
    intros [[h|] q l a u _]; unfold Resync_announce, Announce; cbn [Node'holder]; rewrite holder_unknown; execute;
      [cbn [nodes Jdk.members] | now apply yields_ok].
    rewrite (stream_map_map _ _ (fun m => letter (Msg (if h =? m then YOURS else MINE) n m))).
    - apply yields_ok. split; [now rewrite map_map | now apply Forall_map, Forall_forall].
    - intros m _. rewrite int_eqb. now destruct (h =? m).
  Qed.

  Lemma onConnect_ok {x p} n m :
    PeerIs x p -> m < size -> yields (Resync_onConnect resync x (int m)) (StepIs PeerIs n (OnConnect n p m)).
  Proof.
    intros [y s up heard H] Hm. unfold Resync_onConnect. execute. rewrite with_ok, one_node by easy. execute.
    destruct (announce_ok n (Nat.eqb m) H) as (l & -> & ?). now apply yields_ok.
  Qed.

  Lemma onDisconnect_ok {x p} m :
    PeerIs x p -> yields (Resync_onDisconnect resync x (int m)) (fun x => PeerIs x (OnDisconnect p m)).
  Proof.
    intros [y s up heard H]. unfold Resync_onDisconnect, OnDisconnect. cbn [node]. execute.
    destruct (withdraw_ok m H) as (y' & -> & H'). execute. rewrite !without_ok, (points_ok m H').
    destruct H' as [h q l [] u ?]; now apply yields_ok, peer_is, node_is.
  Qed.

  Hypothesis assumed : Assumed.

  Let tree := is_tree assumed.

  Lemma resume_ok {x p y s} n :
    PeerIs x p -> NodeIs y s -> n < size -> Sound n s -> heard p n = false ->
    yields (Resync_resume resync (int n) x y) (StepIs PeerIs n (Resume n p s)).
  Proof.
    intros [? ? up heard _] H Hn Hsound Hself. unfold Resync_resume. execute.
    destruct (settle_ok n (fun m => Ok (Jdk.member (nodes heard) m)) heard H Hsound) as (step & -> & ? & ?);
      [|now apply yields_ok].
    intros [h|] _ Hnear; cbn [Opens]; [|now rewrite member_negative].
    destruct (Nat.eqb_spec h n) as [-> | _]; [easy|]. rewrite member_nodes; eauto using Near_node.
  Qed.

  Lemma event_ok {x p} n event e :
    PeerIs x p -> yields event (fun y => NodeIs y e) -> n < size -> Fit n (with_node p e) ->
    yields (y <- event; step <- Resync_resume resync (int n) x y; Ok step) (StepIs PeerIs n (Resume n p e)).
  Proof.
    intros H (y & -> & Hy) Hn [Hsound Hself _]. execute.
    destruct (resume_ok n H Hy Hn Hsound Hself) as (step & -> & ?). now apply yields_ok.
  Qed.

  Lemma deduce_ok n heard : n < size -> Resync_deduce resync (int n) (nodes heard) = Ok (java_holder (Deduce n heard)).
  Proof.
    intro Hn. unfold Resync_deduce, Deduce. execute. rewrite children_ok, parent_ok by easy.
    execute. rewrite contains_all_nodes. now destruct (forallb _ _).
  Qed.

  Lemma boot_ok n : n < size -> yields (Resync_boot resync (int n)) (fun x => PeerIs x (Boot n)).
  Proof.
    intro. unfold Resync_boot. execute. rewrite nodes_none, deduce_ok by easy. execute.
    destruct (start_ok (Deduce n (fun _ => false))) as (x & -> & ?). now apply yields_ok, peer_is.
  Qed.

  Lemma onAnnouncement_ok {x p} n m mine :
    PeerIs x p -> Link n m = true -> Fit n (Told n p m mine) ->
    yields (Resync_onAnnouncement resync (int n) x (int m) (java_kind (Announcement mine)))
           (StepIs PeerIs n (OnAnnouncement n p m mine)).
  Proof.
    intros [y s up heard [old q l a u H]] L Hfit. destruct (Link_nodes tree _ _ L) as [Hn Hm].
    rewrite OnAnnouncement_eq. cbv zeta. set (told := Told _ _ _ _) in *.
    (* However the holder is chosen, the rest of the method is the same. *)
    assert (Hrest : forall new to,
      told = {| node := St new l a u; up := up; heard := update heard m true |} ->
      let y := Node'new (java_holder new) q a u in
      yields (step <- Resync_resume resync (int n) (Peer'new y (nodes up) (nodes (update heard m true))) y;
              hello <- Resync_announce y (nodes to); Ok (Step'new (Step'state step) (hello ++ Step'sends step)))
             (StepIs PeerIs n (fst (Resume n told (node told)), Announce n (node told) to ++
                 snd (Resume n told (node told))))).
    { intros new to E. rewrite E in *. destruct Hfit as [Hsound Hself _]. pose proof (node_is new q l a u H) as Hy.
    cbv zeta.
      destruct (resume_ok n (peer_is _ _ up (update heard m true) Hy) Hy Hn Hsound Hself) as (step & ->
      & ? & Hsends & ?).
      destruct (announce_ok n to Hy) as (hello & -> & -> & ?). apply yields_ok. split; [easy|].
      cbn [Step'sends snd]. split; [now rewrite map_app, Hsends | now apply Forall_app]. }
    unfold Resync_onAnnouncement. cbn [Peer'heard]. rewrite with_ok by easy. cbn [bind Peer'node Node'holder].
    rewrite holder_unknown, holder_eqb. destruct old as [h|]; cbn [Known node holder Resync.up].
    - assert (Hsilent : Announce n (node told) (fun _ => false) = []).
      { unfold Announce. destruct (holder (node told)); [|easy]. now induction Node. }
      assert (Hchild : (int (Parent m) =? int n)%Z = Child m n).
      { apply Link_neq in L. unfold Child. rewrite int_eqb. lia. }
      rewrite <- Hsilent. execute. rewrite parent_ok by easy. execute.
      rewrite Hchild, nodes_none. unfold Told, Hear, retakes, Points in told. cbn [Known node holder] in told.
      destruct (h =? m), mine, (Child m n); (now apply (Hrest (Some h))) || now apply (Hrest (Some n)).
    - rewrite deduce_ok by easy. destruct mine; [now apply (Hrest (Some m)) | now apply Hrest].
  Qed.

  Lemma admit_connect {x p} n m :
    PeerIs x p -> Link n m = true -> up p m = false -> Admission_connect admission (int n) x (int m) = Ok Reason'NONE.
  Proof.
    intros [] L E. unfold Admission_connect. rewrite (no_stranger assumed _ _ L). execute. cbn in E.
    now rewrite member_nodes, E by apply (Link_nodes tree _ _ L).
  Qed.

  Lemma admit_disconnect {x p} n m :
    PeerIs x p -> Link n m = true -> up p m = true -> Admission_disconnect admission (int n) x (int m) = Ok Reason'NONE.
  Proof.
    intros [] L E. unfold Admission_disconnect. rewrite (no_stranger assumed _ _ L). execute. cbn in E.
    now rewrite member_nodes, E by apply (Link_nodes tree _ _ L).
  Qed.

  Lemma admit_receive {x} s n m k rest :
    Reachable Init Next s -> PeerIs x (peer s n) -> Link m n = true -> wire s m n = k :: rest ->
    Admission_receive_Peer admission (int n) x (int m) (java_kind k) = Ok Reason'NONE.
  Proof.
    intros Hs H L E. destruct (reachable_Structure tree s Hs) as [last I], (Link_nodes tree _ _ L) as [Hm Hn].
    destruct (WithFaults.next_message s last m n k rest I L E) as (Hup & Hheard & Hmine).
    pose proof (due I m k rest (Link_flip _ _ L) E) as D.
    destruct (first_message tree Hs L k rest E) as (_ & _ & _ & _ & Hrequest).
    pose proof (WithFaults.piggybacked tree s Hs m n) as Hpiggyback. rewrite E in *.
    unfold Admission_receive_Peer. rewrite (no_stranger assumed _ _ (Link_flip _ _ L)).
    destruct H as [y t up heard H]. cbn [Resync.up Resync.heard node] in *.
    cbn [bind Jdk.set_contains Peer'up Peer'heard Peer'node].
    rewrite !member_nodes, Hup, Hheard by easy. destruct (Announces k) eqn:Hkind.
    - destruct H as [h]. cbn [Node'holder]. rewrite holder_unknown, holder_eqb. destruct k; try easy.
      destruct h; [cbn in Hmine; now rewrite Hmine | easy].
    - rewrite (admit_signal n m k false H D Hkind); [now destruct k | intros ->; auto using in_eq|].
      now intros [-> _]%Hrequest.
  Qed.
End OneNode.

Section AllNodes.
  Context {S : Setting} (assumed : Assumed).

  Let tree := is_tree assumed.

  Record StateIs j s : Prop := {
    same_faults : J.faults j = faults s;
    same_wires : forall a b, Link a b = true -> J.wire j a b = wire s a b;
    same_peers : forall n, n < size -> yields (J.peer j n) (fun x => PeerIs x (peer s n)) }.

  Lemma update_ok java peers n x p :
    (forall k, k < size -> yields (java k) (fun x => PeerIs x (peers k))) -> yields x (fun x => PeerIs x p) ->
    forall k, k < size -> yields (update java n x k) (fun x => PeerIs x (update peers n p k)).
  Proof. intros H ? k ?%H. unfold update. now destruct (k =? n). Qed.

  Section Observers.
    Context {j s} (H : StateIs j s).

    Lemma about_ok n method (answer : NodeState -> bool) :
      (forall x, NodeIs x (node (peer s n)) -> method x = Ok (answer (node (peer s n)))) ->
      J.about j n method = Ok ((n <? size) && answer (node (peer s n))).
    Proof.
      intro Hmethod. unfold J.about, query.
      destruct (Nat.ltb_spec n size) as [(x & -> & ?%node_of)%(same_peers _ _ H)|]; [now apply Hmethod | easy].
    Qed.

    Lemma inside_ok n : J.inside j n = Ok ((n <? size) && using_ (node (peer s n))).
    Proof. apply about_ok. now intros x <-%using_ok. Qed.

    Lemma waits_ok n : J.waits j n = Ok ((n <? size) && Queued (node (peer s n)) n).
    Proof. apply (about_ok n _ (fun s => Queued s n)). intro. apply queued_ok. Qed.

    Lemma up_ok n m : Link n m = true -> J.Up j n m = Up s n m.
    Proof.
      intros [Hn Hm]%(Link_nodes tree). unfold J.Up, Up, query. destruct (same_peers _ _ H n Hn) as (x & -> & []).
      replace (n <? size) with true by lia. now apply member_nodes.
    Qed.

    Lemma same : J.Same j s.
    Proof.
      split; [apply H | split; [apply H|]]. intros n (x & ? & Hx)%(same_peers _ _ H). exists x. split; [easy|].
      now destruct Hx as [? ? ? ? ?%same_node].
    Qed.

    Lemma same_using n : J.Using j n <-> Using s n.
    Proof. unfold J.Using, Using. now rewrite inside_ok, Ok_true, andb_true_iff, Nat.ltb_lt. Qed.

    Lemma same_waiting n : J.Waiting j n <-> Waiting s n.
    Proof. unfold J.Waiting, Waiting. now rewrite waits_ok, Ok_true, andb_true_iff, Nat.ltb_lt. Qed.

    Lemma same_tokens : J.Tokens j = Tokens s.
    Proof.
      unfold J.Tokens, Tokens. f_equal.
      - unfold count. f_equal. apply filter_ext_in. intros n Hn%in_Node%Nat.ltb_lt.
        rewrite (about_ok n _ (fun s => Points s n)), Hn; [easy|]. now intros x <-%(points_ok n).
      - apply sum_ext. intros a _. apply sum_ext. intros b _. destruct (Link a b) eqn:L; [|easy].
        now rewrite (same_wires _ _ H).
    Qed.

    Lemma Call_ok n check event step :
      n < size ->
      (forall x, PeerIs x (peer s n) -> check x = Ok Reason'NONE /\ yields (event x) (StepIs PeerIs n step)) ->
      exists x, J.Call j n check event = Ok (x, snd step) /\ PeerIs x (fst step).
    Proof.
      intros Hn Hevent. unfold J.Call, admitted. destruct (same_peers _ _ H n Hn) as (x & -> & Hx). execute.
      destruct (Hevent x Hx) as (-> & java & -> & ? & Hsent). execute. rewrite (messages_ok Hsent). now eexists.
    Qed.

    Lemma After_ok n check event step java_rest rest :
      n < size -> (forall a b, Link a b = true -> java_rest a b = rest a b) ->
      (forall x, PeerIs x (peer s n) -> check x = Ok Reason'NONE /\ yields (event x) (StepIs PeerIs n step)) ->
      yields (J.After j n check event java_rest) (fun j => StateIs j (After s n step rest)).
    Proof.
      intros Hn Hrest Hevent. unfold J.After. destruct (Call_ok n _ _ _ Hn Hevent) as (x & -> & ?).
      apply yields_ok. split; [apply H | | apply update_ok; [apply H | now apply yields_ok]].
      intros a b L. cbn. rewrite (Hrest a b L). destruct (Nat.eqb_spec a n) as [<- | _]; [|easy].
      now rewrite up_ok by now apply Link_flip.
    Qed.

    Lemma Open_ok n m :
      Link n m = true -> Up s n m = false ->
      exists x, J.Open j n m = Ok (x, snd (OnConnect n (peer s n) m)) /\ PeerIs x (fst (OnConnect n (peer s n) m)).
    Proof.
      intros L ?. destruct (Link_nodes tree _ _ L). apply Call_ok; [easy|]. intros x Hx.
      split; [now apply (admit_connect assumed n m Hx) | now apply onConnect_ok].
    Qed.

    Lemma Close_ok n m f :
      Link n m = true -> Up s n m = true -> yields (J.Close j n m f) (fun j => StateIs j (Close s n m f)).
    Proof.
      intros L Hup. unfold J.Close, admitted.
      destruct (same_peers _ _ H n) as (x & -> & Hx); [apply (Link_nodes tree _ _ L)|].
      execute. rewrite (admit_disconnect assumed n m Hx L Hup). destruct (onDisconnect_ok m Hx) as (x' & -> & ?).
      apply yields_ok. split; [easy | | apply update_ok; [apply H | now apply yields_ok]].
      intros a b ?. cbn. unfold rewire. now rewrite (same_wires _ _ H).
    Qed.
  End Observers.

  Theorem step_ok j s action : Reachable Init Next s -> StateIs j s -> Matches StateIs (J.Try j action) (Next s action).
  Proof.
    intros Hs H. destruct (reachable_Structure tree s Hs) as [last I]. pose proof H as [Hfaults Hwires Hpeers].
    assert (Hroom : forall n, n < size ->
    roomy (node (peer s n))) by (intros n ?; now apply (sound_roomy assumed n), I).
    assert (Hown : forall n e, n < size -> OwnEvent n (node (peer s n)) e -> Fit n (with_node (peer s n) e)).
    { intros n e Hn He.
      destruct He; eapply (event_fit I Hn), own; eauto using on_request, on_release, on_give_up. }
    destruct action as [n|n|n|n|m n|c p|n m|n m]; cbn [J.Try Next]; rewrite ?Hfaults.
    - rewrite (about_ok H n _ (MayRequest n)) by (intro; apply mayRequest_ok).
      apply when_matches. intro. reflect_all. apply (After_ok H); try easy. intros x Hx.
      split; [now apply (admit_request n (node_of Hx))|].
      apply (event_ok assumed); auto using on_request, onRequest_ok, node_of.
    - rewrite (inside_ok H). apply when_matches. intro. reflect_all. apply (After_ok H); try easy. intros x Hx.
      split; [now apply (admit_release (node_of Hx))|].
      apply (event_ok assumed); auto using on_release, onRelease_ok, node_of.
    - rewrite (waits_ok H). destruct Cancel; rewrite ?andb_true_r, ?andb_false_r; [|now exists None].
      apply when_matches. intro. reflect_all. apply (After_ok H); try easy. intros x Hx.
      split; [now apply (admit_cancel n (node_of Hx))|].
      apply (event_ok assumed); auto using on_give_up, withdraw_ok, node_of.
    - apply when_matches. intro. reflect_all. apply yields_ok.
      split; [easy | intros a b ?; cbn; now rewrite Hwires | now apply update_ok, boot_ok].
    - destruct (Link m n) eqn:L; [rewrite (Hwires m n L) | exists None; now destruct (J.wire j m n), (wire s m n)].
      destruct (wire s m n) as [|k rest] eqn:E; [now exists None|]. apply (when_matches _ true). intros _.
      destruct (Link_nodes tree _ _ L) as [_ Hn]. pose proof (Link_flip _ _ L) as L'.
      apply (After_ok H); [easy | intros a b ?; unfold rewire; now rewrite Hwires|]. intros x Hx.
      split; [now apply (admit_receive assumed s n m k rest)|]. unfold Resync_receive.
      assert (Hjoin : forall A r (P : A -> Prop), yields r P -> yields (a <- r; Ok a) P) by now intros A r P (a & ->
      & ?); exists a.
      destruct k; cbn [Receive].
      1-3: apply Hjoin, (event_ok assumed); auto using onMessage_ok, node_of;
        apply (event_fit I Hn (message s m n _ rest L' E eq_refl)).
      + apply Hjoin, Hjoin, (onAnnouncement_ok assumed n m true Hx L'),
          (event_fit I Hn (announcement s m n true rest L' E)).
      + apply Hjoin, Hjoin, (onAnnouncement_ok assumed n m false Hx L'),
          (event_fit I Hn (announcement s m n false rest L' E)).
    - destruct (Child c p) eqn:L; [apply Child_Link in L | now exists None]. pose proof (Link_flip _ _ L) as L'.
      rewrite !(up_ok H) by easy. apply when_matches. intro. reflect_all.
      destruct (Open_ok H c p) as (x & -> & ?); [easy..|]. destruct (Open_ok H p c) as (y & -> & ?); [easy..|].
      apply yields_ok.
      split; [easy | intros a b ?; cbn [J.wire wire]; unfold rewire; now rewrite Hwires|].
      apply update_ok; [apply update_ok; [easy|]|]; now apply yields_ok.
    - destruct (Link n m) eqn:L; [|now exists None]. rewrite !(up_ok H) by auto using Link_flip.
      apply when_matches. intro. reflect_all. now apply Close_ok.
    - destruct (Link n m) eqn:L; [|now exists None]. rewrite !(up_ok H) by auto using Link_flip.
      apply when_matches. intro. reflect_all. now apply Close_ok.
  Qed.

  Lemma init_ok : StateIs J.Init Init.
  Proof. split; [easy.. | now apply boot_ok]. Qed.

  Theorem lockstep : Lockstep (fun j s => Reachable Init Next s /\ StateIs j s) J.Init Init J.Next Next.
  Proof. apply Matches_Lockstep; [apply init_ok | apply step_ok]. Qed.

  Lemma same_stop {java spec} : (forall i, StateIs (java i) (spec i)) -> J.FaultsStop java <-> FaultsStop spec.
  Proof. intro H. unfold J.FaultsStop, FaultsStop. now setoid_rewrite (fun i => same_faults _ _ (H i)). Qed.

  Lemma fair_in_spec state action :
    J.Spec state action -> exists other, Spec other action /\ forall i, StateIs (state i) (other i).
  Proof.
    intros ((other & ? & H & ?)%(followed lockstep) & Hfair). exists other. split; [split; [easy|] | apply H].
    intros m n. specialize (Hfair m n). intuition.
  Qed.

  Lemma fair_in_java state action :
    Spec state action -> exists other, J.Spec other action /\ forall i, StateIs (other i) (state i).
  Proof.
    intros ((other & ? & H & ?)%(followed (Lockstep_sym lockstep)) & Hfair). exists other.
    split; [split; [easy|] | apply H]. intros m n. specialize (Hfair m n). intuition.
  Qed.
End AllNodes.
