package dev.raymond.lock.internal;

import dev.raymond.core.Resync;
import dev.raymond.lock.LockNode;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Reaches into a {@link LockNode} without adding to its public methods. */
public final class Hooks {
    /** What {@link LockNode} lends this class when it is initialised, which is before any node exists. */
    public interface Access {
        void observe(LockNode node, StepObserver observer);

        Resync protocol(LockNode node);
    }

    private static volatile @Nullable Access access;

    private Hooks() {}

    public static void install(Access granted) {
        access = granted;
    }

    /** Requires a node that is built but not started. */
    public static void observe(LockNode node, StepObserver observer) {
        access().observe(node, observer);
    }

    /** What the node runs. In its tree a node's number is its place among the sorted ids. */
    public static Resync protocol(LockNode node) {
        return access().protocol(node);
    }

    private static Access access() {
        Access installed = access;
        if (installed == null) {
            throw new IllegalStateException("no node has been built");
        }
        return installed;
    }
}
