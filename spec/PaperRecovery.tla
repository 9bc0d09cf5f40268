--------------------------- MODULE PaperRecovery ---------------------------
(***************************************************************************)
(* Initialisation and recovery as Raymond's paper has them (sections 7 and *)
(* 8), on top of Rules.tla.  It is here for study: the Java lock recovers  *)
(* by Resync.tla.  A section number marks what the paper says; "Reading"   *)
(* marks a choice made here, where its prose leaves one.                   *)
(*                                                                         *)
(* The root floods INITIALIZE.  A crash erases a node's state.  The node   *)
(* waits until all that it sent has arrived, sends RESTART to each         *)
(* neighbour, and rebuilds its state from their ADVISE messages.           *)
(***************************************************************************)
EXTENDS Rules

CONSTANTS Fifo,        \* links keep their order, which the paper does not assume (1)
          MaxCrashes,  \* in one behaviour
          Adjacent     \* "never": a node crashes only while its neighbours are running.
                       \* The paper leaves the other case open (8.8).  Reading:
                       \* a node that is itself recovering treats a RESTART so:
                       \* "wait":  answer when it has recovered
                       \* "blank": answer now, that it does not point at the sender
                       \* "guess": answer now, as if it pointed where it first did

ASSUME Adjacent \in {"never", "wait", "blank", "guess"}

VARIABLES node,     \* node[n] is the state of Rules.tla; holder may be Unknown
          mode,     \* mode[n] is "new", "running", "down" or "recovering"
          advice,   \* advice[n] is the set of ADVISE messages that n has collected
          wire,     \* wire[<<m, n>>] is the sequence of messages from m to n
          crashes

vars == <<node, mode, advice, wire, crashes>>

Unknown == -1

RECURSIVE ToEach(_, _, _)
ToEach(kind, n, to) ==
    IF to = {} THEN <<>>
    ELSE LET m == CHOOSE k \in to : TRUE IN <<Msg(kind, n, m)>> \o ToEach(kind, n, to \ {m})

-----------------------------------------------------------------------------
\* What one node n does.

\* 8.1: n, in state s, tells the restarted node x which of four states their link
\* is in: who points at whom, and whether the one that points has asked.
Advise(n, s, x) ==
    LET points == x = IF s.holder = Unknown /\ Adjacent = "guess" THEN Parent[n] ELSE s.holder
    IN  Msg("advise", n, x) @@ [points |-> points, asked |-> IF points THEN s.asked ELSE Queued(s, x)]

\* 8.6: a neighbour whose REQUEST came during the recovery is not queued again.
Missing(s, askers) == {m \in askers : ~Queued(s, m)}

\* 8.4: the order of the queue is lost.  Reading: any order may come out.
Shuffles(queue) == {[i \in DOMAIN queue |-> queue[p[i]]] :
                       p \in {f \in [DOMAIN queue -> DOMAIN queue] : \A i, j \in DOMAIN f : f[i] = f[j] => i = j}}

Orders(n, queue) == Shuffles(queue)

RECURSIVE Requeue(_, _)
Requeue(queue, askers) ==
    IF askers = {} THEN queue
    ELSE LET m == CHOOSE k \in askers : TRUE IN Requeue(Append(queue, m), askers \ {m})

\* 8.2 to 8.5: the states that n may rebuild from the `answers' of all its
\* neighbours, where s is what it recorded while it waited for them.
\* 8.6: a PRIVILEGE among that outranks any ADVISE.
Rebuilt(n, s, answers) ==
    LET away   == {a \in answers : ~a.points}
        askers == {a.from : a \in {b \in answers : b.points /\ b.asked}}
        t      == IF s.holder = n \/ away = {} THEN [s EXCEPT !.holder = n]
                  ELSE LET a == CHOOSE b \in away : TRUE
                       IN  [s EXCEPT !.holder = a.from, !.asked = a.asked]
    IN  {[t EXCEPT !.queue = q] : q \in Orders(n, Requeue(s.queue, Missing(s, askers)))}

\* 8: a recovering node records events, but neither assigns nor asks.
React(n, s) == IF mode[n] = "running" THEN Settle(n, s, Neighbours[n]) ELSE Step(s, <<>>)

-----------------------------------------------------------------------------
\* The nodes together.

Init == /\ node = [n \in Node |-> Start(Unknown)]
        /\ mode = [n \in Node |-> "new"]
        /\ advice = [n \in Node |-> {}]
        /\ wire = [l \in Link |-> <<>>]
        /\ crashes = 0

\* n takes `step' into `newMode', with `rest' in flight.
After(n, step, newMode, rest) ==
    /\ node' = [node EXCEPT ![n] = step.state]
    /\ mode' = [mode EXCEPT ![n] = newMode]
    /\ wire' = [l \in Link |-> rest[l] \o SelectSeq(step.sends, LAMBDA x : <<x.from, x.to>> = l)]
    /\ UNCHANGED crashes

Stay(n, step, rest) == After(n, step, mode[n], rest) /\ UNCHANGED advice

\* 7: a node may request as soon as it has been initialised.
Initialize(n, holder, rest) ==
    /\ After(n, Step(Start(holder), ToEach("initialize", n, Neighbours[n] \ {holder})), "running", rest)
    /\ UNCHANGED advice

Begin == mode[Root] = "new" /\ Initialize(Root, Root, wire)

Request(n) == /\ mode[n] \in {"running", "recovering"} /\ MayRequest(n, node[n])
              /\ Stay(n, React(n, OnRequest(n, node[n])), wire)

Release(n) == node[n].using /\ Stay(n, React(n, OnRelease(node[n])), wire)

\* n has collected `answers'.  With one from each neighbour, it runs again.
Collect(n, answers, rest) ==
    IF {a.from : a \in answers} = Neighbours[n]
    THEN /\ \E s \in Rebuilt(n, node[n], answers) : After(n, Settle(n, s, Neighbours[n]), "running", rest)
         /\ advice' = [advice EXCEPT ![n] = {}]
    ELSE /\ After(n, Step(node[n], <<>>), "recovering", rest)
         /\ advice' = [advice EXCEPT ![n] = answers]

Receive(n, x, rest) ==
    \* 8.6: a neighbour answers without delay, and otherwise carries on.
    \* Reading: a RESTART that it cannot yet answer waits for it.
    IF x.kind = "restart"
    THEN /\ mode[n] = "running" \/ (mode[n] = "recovering" /\ Adjacent \in {"blank", "guess"})
         /\ Stay(n, Step(node[n], <<Advise(n, node[n], x.from)>>), rest)
    \* Reading: anything else that reaches a node while it is down is lost.
    ELSE IF mode[n] = "down" THEN Stay(n, Step(node[n], <<>>), rest)
    ELSE IF x.kind = "initialize" THEN Initialize(n, x.from, rest)
    ELSE IF x.kind = "advise"
    THEN IF mode[n] = "recovering" THEN Collect(n, advice[n] \cup {x}, rest)
         ELSE Stay(n, Step(node[n], <<>>), rest)
    ELSE Stay(n, React(n, OnMessage(n, node[n], x.from, x.kind)), rest)

\* Whether x may arrive before a message that was sent earlier on its link.
Overtakes(x) == ~Fifo

Deliver(m, n) ==
    \E i \in DOMAIN wire[<<m, n>>] :
        /\ i > 1 => Overtakes(wire[<<m, n>>][i])
        /\ Receive(n, wire[<<m, n>>][i],
                   [wire EXCEPT ![<<m, n>>] = SubSeq(@, 1, i - 1) \o SubSeq(@, i + 1, Len(@))])

Erase(n) == /\ node' = [node EXCEPT ![n] = Start(Unknown)]
            /\ mode' = [mode EXCEPT ![n] = "down"]
            /\ advice' = [advice EXCEPT ![n] = {}]
            /\ UNCHANGED wire

\* 8.7: a node may crash again while it recovers.  Reading: none crashes before
\* all are initialised.
Crash(n) == /\ crashes < MaxCrashes /\ crashes' = crashes + 1
            /\ mode[n] # "down" /\ \A m \in Node : mode[m] # "new"
            /\ Adjacent = "never" => \A m \in Neighbours[n] : mode[m] = "running"
            /\ Erase(n)

\* 8.7: n ignores an ADVISE for an earlier attempt, which it can tell by a number
\* that its RESTART carried.  Removing those now comes to the same.
Outdated(n, x) == x.to = n /\ x.kind = "advise"

\* 8: the delay lasts until all that n sent has arrived.  What n receives during
\* the delay, it receives here just after this step.
Restart(n) ==
    /\ mode[n] = "down"
    /\ \A m \in Neighbours[n] : wire[<<n, m>>] = <<>>
    /\ Collect(n, {}, [l \in Link |-> IF l[1] = n THEN <<Msg("restart", n, l[2])>>
                                      ELSE SelectSeq(wire[l], LAMBDA x : ~Outdated(n, x))])

Next == \/ Begin
        \/ \E n \in Node : Request(n) \/ Release(n) \/ Crash(n) \/ Restart(n)
        \/ \E l \in Link : Deliver(l[1], l[2])

\* A link that has messages delivers one.  With Fifo, each of them thus arrives.
Fairness == /\ WF_vars(Begin)
            /\ \A n \in Node : WF_vars(Release(n)) /\ WF_vars(Restart(n))
            /\ \A l \in Link : WF_vars(Deliver(l[1], l[2]))

Spec == Init /\ [][Next]_vars /\ Fairness

-----------------------------------------------------------------------------
\* What it should achieve.

Base == INSTANCE Raymond WITH
    Cancel <- FALSE,
    net    <- UNION {{wire[l][i] : i \in DOMAIN wire[l]} : l \in Link}

RefinesMutex      == Base!RefinesMutex
MutualExclusion   == Base!MutualExclusion
DeadlockFreedom   == Base!DeadlockFreedom
StarvationFreedom == Base!StarvationFreedom

Tokens == Cardinality({n \in Node : node[n].holder = n})
          + Cardinality(UNION {{<<l, i>> : i \in {j \in DOMAIN wire[l] : Grants(wire[l][j].kind)}} : l \in Link})

AtMostOneToken == Tokens <= 1

TokenReturns == <>[](Tokens = 1)

AllRunning == \A n \in Node : mode[n] = "running"

RecoveryEnds == <>[]AllRunning

\* Recovery leaves no trace: the invariant of the fault-free algorithm holds again.
Structure == AllRunning => Base!Structure
=============================================================================
