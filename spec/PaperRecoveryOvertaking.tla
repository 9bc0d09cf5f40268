---------------------- MODULE PaperRecoveryOvertaking ----------------------
(***************************************************************************)
(* The overtaking that sections 3.5 and 8.6 of the paper discuss, and no   *)
(* other: any message may pass any other, except that an ADVISE arrives    *)
(* after all that was sent before it on its link.  Recovery then works.    *)
(***************************************************************************)
EXTENDS PaperRecovery

AllButAdvise(x) == x.kind # "advise"
=============================================================================
