---------------------- MODULE PaperRecoveryDuplicates ----------------------
(***************************************************************************)
(* Section 8.6 of the paper: a recovering node may queue a neighbour both  *)
(* for its REQUEST and for its ADVISE.  The paper says that this does no   *)
(* harm, and that a queue then has each node at most twice.                *)
(***************************************************************************)
EXTENDS PaperRecovery

EvenIfQueued(s, askers) == askers

AtMost(k) == \A n, m \in Node : Cardinality({i \in DOMAIN node[n].queue : node[n].queue[i] = m}) <= k

\* This must fail, or the model would say nothing about duplicates.
AtMostOnce == AtMost(1)

AtMostTwice == AtMost(2)
=============================================================================
