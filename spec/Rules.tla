------------------------------- MODULE Rules -------------------------------
(***************************************************************************)
(* What one node does in K. Raymond, "A tree-based algorithm for           *)
(* distributed mutual exclusion", ACM TOCS 7(1), 1989.                     *)
(*                                                                         *)
(* A node's state s is a record:                                           *)
(*`. holder  the node itself if it has the token, else the neighbour on    *)
(*           the way to the token                                          *)
(*   queue   the neighbours, and perhaps the node itself, that want the    *)
(*           token from it, oldest first                                   *)
(*   asked   it has sent holder a REQUEST that is not yet answered         *)
(*   using   it is in its critical section                              .' *)
(*                                                                         *)
(* An event changes s, and Settle then finishes the same atomic step.      *)
(* Rules.java has the same definitions under the same names.               *)
(***************************************************************************)
EXTENDS Tree, Sequences

CONSTANTS Greedy,     \* section 6.2: a node puts itself first in its queue
          Piggyback   \* section 6.1: a REQUEST rides on the PRIVILEGE before it

Msg(kind, from, to) == [kind |-> kind, from |-> from, to |-> to]

Grants(kind) == kind \in {"privilege", "privilege+request"}
Asks(kind)   == kind \in {"request", "privilege+request"}

Start(holder) == [holder |-> holder, queue |-> <<>>, asked |-> FALSE, using |-> FALSE]

Queued(s, m) == \E i \in DOMAIN s.queue : s.queue[i] = m

MayRequest(n, s) == ~s.using /\ ~Queued(s, n)

-----------------------------------------------------------------------------
\* The events at node n.

OnRequest(n, s) ==
    [s EXCEPT !.queue = IF Greedy THEN <<n>> \o @ ELSE Append(@, n)]

OnMessage(n, s, from, kind) ==
    LET t == IF Grants(kind) THEN [s EXCEPT !.holder = n, !.asked = FALSE] ELSE s
    IN  IF Asks(kind) THEN [t EXCEPT !.queue = Append(@, from)] ELSE t

OnRelease(s) == [s EXCEPT !.using = FALSE]

\* Not in the paper: m no longer wants the token.  A REQUEST already sent on
\* its behalf stands, so the token may come to a node that has no use for it.
Withdraw(s, m) == [s EXCEPT !.queue = SelectSeq(@, LAMBDA k : k # m)]

-----------------------------------------------------------------------------
\* What follows every event (section 3).  A step is a new state and the
\* sequence of messages sent.

Step(s, sends) == [state |-> s, sends |-> sends]

\* An unused token goes to the head of the queue.
Assign(n, s) ==
    IF s.holder = n /\ ~s.using /\ s.queue # <<>>
    THEN LET head == Head(s.queue)
         IN  Step([holder |-> head, queue |-> Tail(s.queue), asked |-> FALSE, using |-> head = n],
                  IF head = n THEN <<>> ELSE <<Msg("privilege", n, head)>>)
    ELSE Step(s, <<>>)

\* A node without the token asks for it once, on behalf of its whole queue.
\* `open' is the set of neighbours that it may ask.
Ask(n, step, open) ==
    LET s == step.state
    IN  IF s.holder \in open /\ s.queue # <<>> /\ ~s.asked
        THEN Step([s EXCEPT !.asked = TRUE],
                  IF Piggyback /\ step.sends # <<>>
                  THEN <<Msg("privilege+request", n, s.holder)>>
                  ELSE Append(step.sends, Msg("request", n, s.holder)))
        ELSE step

Settle(n, s, open) == Ask(n, Assign(n, s), open)
=============================================================================
