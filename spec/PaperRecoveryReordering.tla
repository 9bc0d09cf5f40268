---------------------- MODULE PaperRecoveryReordering ----------------------
(***************************************************************************)
(* A model that must fail.  The paper assumes no order of arrival (section *)
(* 1).  Section 8.6 deals with a PRIVILEGE that overtakes an ADVISE, but   *)
(* not with an ADVISE that overtakes a PRIVILEGE.                          *)
(*                                                                         *)
(* A PRIVILEGE is on its way to a node that has restarted.  Its sender     *)
(* advises "I point at you", and that arrives first.  The restarted node   *)
(* concludes that it has the token and passes it on.  Then the PRIVILEGE   *)
(* arrives as a second token, and both nodes enter.                        *)
(***************************************************************************)
EXTENDS PaperRecovery

\* The failure rests on no reading of what the paper leaves open.  The network is
\* empty while a node is down, so no message is lost and no delay before RESTART
\* would help.  A recovering node does not request, so its queue has one order.
Calm == \A n \in Node : /\ mode[n] = "down" => \A l \in Link : wire[l] = <<>>
                        /\ mode[n] = "recovering" => ~Queued(node[n], n)
=============================================================================
