package dev.raymond.faults;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** The kinds of fault, each with its share of a deck of 20. */
enum Fault {
    /** kill -9 of a node whose command is inside the lock and will not leave. */
    KILL_HOLDER(1),
    /** The same, and of that command's exec, which leaves the command to the restarted node. */
    KILL_HOLDER_AND_EXEC(1),
    KILL_ANY(1),
    KILL_ADJACENT(1),
    KILL_ALL(1),
    /** SIGTERM, and a restart. */
    STOP(1),
    /** SIGTERM, and kill -9 within 40 ms. */
    KILL_STOPPING(1),
    /** The holder's machine dies for good. Another comes, with an empty disk and a new address. */
    REPLACE(1),
    /** SIGSTOP. */
    SUSPEND(2),
    /** No packet passes between one or two nodes and the rest, one way or both. */
    PARTITION(4),
    /** Between 10 and 50 percent of all packets are lost. */
    LOSS(3),
    /** The router resets the connections of one edge, at one end or both. */
    RESET(3);

    private final int share;

    Fault(int share) {
        this.share = share;
    }

    /** Shuffled decks, one after the other. */
    static List<Fault> deal(int count, Random random) {
        List<Fault> faults = new ArrayList<>();
        while (faults.size() < count) {
            List<Fault> deck = new ArrayList<>();
            for (Fault fault : values()) {
                deck.addAll(Collections.nCopies(fault.share, fault));
            }
            Collections.shuffle(deck, random);
            faults.addAll(deck);
        }
        return faults.subList(0, count);
    }
}
