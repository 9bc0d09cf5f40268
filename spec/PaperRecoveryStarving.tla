----------------------- MODULE PaperRecoveryStarving -----------------------
(***************************************************************************)
(* Section 8.4 of the paper: a node that crashes again and again can       *)
(* starve a neighbour, since each recovery may reorder its queue.  Here    *)
(* the root crashes without bound, but finishes each recovery.  With the   *)
(* .cfg file as it is, StarvationFreedom must fail.                        *)
(*                                                                         *)
(* The paper's cure is to put first the neighbours that have had the       *)
(* fewest PRIVILEGE messages from the node.  To check it, add to the       *)
(* constants: Orders <- FewestFirst.                                       *)
(***************************************************************************)
EXTENDS PaperRecovery

\* Only the differences between the counts matter.  To keep the model finite, a
\* count stops when it is MaxLead above the lowest.
CONSTANT MaxLead

VARIABLE lead    \* lead[m] is the count of the root's neighbour m, less the lowest

\* The paper counts at the receiver, which reports in its ADVISE.  Counting at the
\* sender gives the same, since all that the root sent has arrived by then.
Granted(w, m) == Cardinality({i \in DOMAIN w[<<Root, m>>] : Grants(w[<<Root, m>>][i].kind)})

Tally ==
    LET count  == [m \in DOMAIN lead |-> lead[m] + IF Granted(wire', m) > Granted(wire, m) THEN 1 ELSE 0]
        lowest == IF \A m \in DOMAIN count : count[m] > 0 THEN 1 ELSE 0
    IN  lead' = [m \in DOMAIN count |-> IF count[m] - lowest > MaxLead THEN MaxLead ELSE count[m] - lowest]

CrashAgain == AllRunning /\ Erase(Root) /\ UNCHANGED crashes

Repeating == /\ Init /\ lead = [m \in Neighbours[Root] |-> 0]
             /\ [][(Next \/ CrashAgain) /\ Tally]_<<vars, lead>>
             /\ Fairness

\* The node's own request has no count, and the paper gives it no place.
Ascending(n, queue, own) ==
    LET rank(m) == IF m = n THEN own ELSE lead[m]
    IN  {q \in Shuffles(queue) : \A i, j \in DOMAIN q : i < j => rank(q[i]) <= rank(q[j])}

\* Reading: it goes last.
FewestFirst(n, queue) == Ascending(n, queue, MaxLead + 1)

\* Another reading: it was queued during the recovery, and stays ahead.
OwnFirst(n, queue) == Ascending(n, queue, -1)
=============================================================================
