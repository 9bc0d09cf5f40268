------------------------------- MODULE Mutex -------------------------------
(***************************************************************************)
(* What a lock must do, with no word on how.  Raymond.tla and Resync.tla   *)
(* each refine Spec, and each has the two liveness properties below.       *)
(***************************************************************************)
CONSTANT Node
VARIABLE phase    \* phase[n] is "idle", "waiting" or "using"

Init == phase = [n \in Node |-> "idle"]

Wait(n) == /\ phase[n] = "idle"
           /\ phase' = [phase EXCEPT ![n] = "waiting"]

\* A node may enter a free lock without having waited for it.
Enter(n) == /\ \A m \in Node : phase[m] # "using"
            /\ phase' = [phase EXCEPT ![n] = "using"]

\* A node leaves its critical section, or gives up waiting.
Leave(n) == /\ phase[n] # "idle"
            /\ phase' = [phase EXCEPT ![n] = "idle"]

Next == \E n \in Node : Wait(n) \/ Enter(n) \/ Leave(n)

Spec == Init /\ [][Next]_phase

-----------------------------------------------------------------------------
MutualExclusion ==
    \A m, n \in Node : phase[m] = "using" /\ phase[n] = "using" => m = n

\* Each of these is []<>Q, with Q false only while n waits.  That is the same as
\* phase[n] = "waiting" ~> Q, on which TLC is several times slower.

\* If a node waits and does not give up, some node enters.
DeadlockFreedom ==
    \A n \in Node : []<>(phase[n] = "idle" \/ \E m \in Node : phase[m] = "using")

\* If a node waits and does not give up, that node enters.
StarvationFreedom ==
    \A n \in Node : []<>(phase[n] # "waiting")
=============================================================================
