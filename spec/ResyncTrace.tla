---------------------------- MODULE ResyncTrace ----------------------------
(***************************************************************************)
(* What it means for a recorded step to be a step of Resync.tla.           *)
(* `raymond validate-trace' extends this module with the steps of a real   *)
(* cluster, one lock after the other.  A step s is a record:               *)
(*`. act    what happened, at node s.n                                     *)
(*   m      the neighbour concerned, if there is one                       *)
(*   kind   the message that was handled, if there is one                  *)
(*   seen   seen[n] holds the fields of peer[n] that n recorded after it.' *)
(***************************************************************************)
EXTENDS Resync

Take(s) ==
    CASE s.act = "Request" -> Request(s.n)
      [] s.act = "Release" -> Release(s.n)
      [] s.act = "GiveUp"  -> GiveUp(s.n)
      [] s.act = "Deliver" -> Deliver(s.m, s.n) /\ Head(wire[<<s.m, s.n>>]) = s.kind
      [] s.act = "Connect" -> Connect(s.n, s.m)
      \* A node cannot know whether it is the first to give up a connection.
      [] s.act = "Close"   -> Break(s.n, s.m) \/ Notice(s.n, s.m)
      \* Every start is recorded as this; before the first, it changes nothing.
      [] s.act = "Crash"   -> Crash(s.n)
      \* The node hands the lock to its user.
      [] s.act = "Grant"   -> peer[s.n].node.using /\ UNCHANGED vars
      \* It opens or closes a connection that its neighbour never saw.
      [] s.act = "Stutter" -> UNCHANGED vars
      \* The steps of the next lock begin.
      [] s.act = "Init"    -> /\ peer' = [n \in Node |-> Boot(n)]
                              /\ wire' = [l \in Link |-> <<>>]
                              /\ faults' = 0

Agrees(s) == \A n \in DOMAIN s.seen : \A f \in DOMAIN s.seen[n] : peer[n][f] = s.seen[n][f]
=============================================================================
