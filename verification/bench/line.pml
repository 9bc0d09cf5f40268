/* The peer in CheckerBenchmark: Raymond.tla on a line of SIZE nodes, in Promela, with mutual exclusion as an assertion.
   It is written for speed: one indivisible step for each action, and all of a node in 16 bits. It has the explorer's
   states, one for one, and the benchmark refuses to compare if the counts differ. */

#define DOWN 0
#define HERE 1
#define UP 2

typedef Place {
  unsigned way : 2;      /* the holder; see HOLDER */
  unsigned wants : 6;    /* the queue, as digits to the base 4, each a direction plus one, with the head highest */
  unsigned phase : 2;    /* 0 idle, 1 waiting, 2 inside */
  unsigned asked : 1;
  unsigned mail : 4      /* in flight to it; see ASK and GRANT */
};

Place at[SIZE];
byte entered;

#define P at[_pid]

/* Stored so that all zeros is the initial state, in which the token is at node 0. */
#define HOLDER (P.way ^ (_pid == 0))
#define POINT(d) P.way = (d) ^ (_pid == 0)

#define ASK(from) (1 << (from))
#define GRANT(from) (2 << (from))
#define POST(kind) at[_pid + HOLDER - 1].mail = at[_pid + HOLDER - 1].mail | kind(2 - HOLDER)
#define HEAD_AT (P.wants > 15 -> 4 : (P.wants > 3 -> 2 : 0))
#define JOIN(d) P.wants = P.wants * 4 + (d) + 1

inline finish() {
  if
  :: P.wants && HOLDER == HERE && P.phase != 2 ->
       POINT((P.wants >> HEAD_AT) - 1);
       P.wants = P.wants & ((1 << HEAD_AT) - 1);
       if
       :: HOLDER == HERE -> assert(entered == 0); entered = 1; P.phase = 2
       :: else -> POST(GRANT)
       fi
  :: else -> skip
  fi;
  if
  :: P.wants && HOLDER != HERE && !P.asked -> P.asked = 1; POST(ASK)
  :: else -> skip
  fi
}

#define ON_ASK(d) d_step { P.mail & ASK(d) -> P.mail = P.mail ^ ASK(d); JOIN(d); finish() }
#define ON_GRANT(d) d_step { P.mail & GRANT(d) -> P.mail = P.mail ^ GRANT(d); POINT(HERE); P.asked = 0; finish() }

active [SIZE] proctype Member() {
  do
  :: d_step { P.phase == 0 -> P.phase = 1; JOIN(HERE); finish() }
  :: d_step { P.phase == 2 -> P.phase = 0; entered = 0; finish() }
  :: ON_ASK(DOWN)
  :: ON_ASK(UP)
  :: ON_GRANT(DOWN)
  :: ON_GRANT(UP)
  od
}
