package dev.raymond.lock;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.raymond.core.LinkMessage.Signal;
import dev.raymond.core.LockTable;
import dev.raymond.lock.NodeStatus.Phase;
import dev.raymond.lock.internal.StepObserver;
import dev.raymond.net.Connection;
import dev.raymond.net.Frame.Stamped;
import dev.raymond.net.Topology;
import dev.raymond.net.Transport;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.checkerframework.checker.lock.qual.GuardedBy;
import org.checkerframework.checker.lock.qual.Holding;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A node's lock, and every way in: callers, the network and housekeeping. Whichever thread has an event takes the step
 * itself, so no event waits for a thread to wake. Each way in ends by running its {@link Errands} outside the lock.
 */
final class Engine implements Transport.Listener {
    /** All that the lock guards. */
    private static final class State {
        final Counters counters = new Counters();
        final Errands errands = new Errands();
        final FenceClock clock;
        final Links links;
        final Stepper stepper;
        final Callers callers;
        final Janitor janitor;

        /** Never RECOVERING, which the table tells from RUNNING. */
        Phase phase = Phase.NEW;

        State(Topology topology, int self, CeilingStore store, long ceiling, Capacity limits) {
            clock = new FenceClock(store, ceiling, limits.range(), counters);
            links = new Links(topology, self, counters);
            stepper = new Stepper(topology.tree(), self, clock, links, errands, counters, limits.namesFromNeighbours());
            callers = new Callers(stepper, self, limits.names(), errands, counters);
            janitor = new Janitor(stepper, callers, self == topology.tree().root(), limits, counters);
        }
    }

    private final Topology topology;
    private final String id;
    private final Runnable onStop;
    private final Object mutex = new Object();
    private final @GuardedBy("mutex") State state;

    /** {@code onStop} runs once, outside the lock, when the node is closed and nobody is inside any lock. */
    Engine(Topology topology, int self, CeilingStore store, long ceiling, Capacity limits, Runnable onStop) {
        this.topology = topology;
        this.id = topology.id(self);
        this.onStop = onStop;
        this.state = new State(topology, self, store, ceiling, limits);
    }

    // The node's life.

    void observe(StepObserver observer) {
        synchronized (mutex) {
            requireNew();
            state.stepper.observe(observer);
        }
    }

    /** Reserves the first numbers, so that a directory that takes no writes shows now, and then lets callers in. */
    void boot() throws IOException {
        synchronized (mutex) {
            requireNew();
            state.clock.reserve();
            state.stepper.boot();
            state.phase = Phase.RUNNING;
            mutex.notifyAll();
        }
    }

    @Holding("mutex")
    private void requireNew() {
        if (state.phase != Phase.NEW) {
            throw new IllegalStateException("node " + id + " has been started or closed already");
        }
    }

    /** Returns whether the node has stopped, which it does not while a caller is inside a lock. */
    boolean close() {
        List<Runnable> errands;
        boolean stopped;
        synchronized (mutex) {
            if (state.phase == Phase.NEW || state.phase == Phase.RUNNING) {
                state.phase = Phase.CLOSING;
                state.callers.failAll(notRunning());
                stopIfVacant();
                mutex.notifyAll();
            }
            stopped = state.phase == Phase.CLOSED;
            errands = state.errands.take();
        }
        Errands.run(errands);
        return stopped;
    }

    /**
     * Until then the node keeps its state directory and its address, so no successor can start and tell the neighbours
     * that the token is not here.
     */
    @Holding("mutex")
    private void stopIfVacant() {
        if (state.phase == Phase.CLOSING && !state.callers.anyHolder()) {
            state.phase = Phase.CLOSED;
            state.errands.add(onStop);
        }
    }

    @Holding("mutex")
    private LockUnavailableException notRunning() {
        return new LockUnavailableException(
                "node " + id + (state.phase == Phase.NEW ? " has not been started" : " is closed"));
    }

    // Callers.

    /** A null thread stands for the asynchronous form, whose waiter is woken through the callback. */
    Ticket claim(String name, @Nullable Thread thread, @Nullable Consumer<Waiter> callback) {
        Ticket claim;
        List<Runnable> errands;
        synchronized (mutex) {
            Hold hold = thread == null ? null : heldByCurrentThread(name);
            if (hold != null) {
                hold.count++;
                return hold;
            }
            if (state.phase != Phase.RUNNING) {
                throw notRunning();
            }
            // It throws only where the token was idle or the name unknown, so with no errand left behind.
            claim = state.callers.claim(name, thread, callback);
            errands = state.errands.take();
        }
        Errands.run(errands);
        return claim;
    }

    /** Undoes one acquisition of the given hold, or else of the current thread's. */
    void release(String name, @Nullable Hold given) {
        List<Runnable> errands;
        synchronized (mutex) {
            Hold hold = given == null ? heldByCurrentThread(name) : given;
            if (hold == null || hold.count == 0) {
                throw notHeld(name);
            }
            if (--hold.count > 0) {
                return;
            }
            state.callers.release(name);
            stopIfVacant();
            errands = state.errands.take();
        }
        Errands.run(errands);
    }

    void withdraw(Waiter waiter) {
        synchronized (mutex) {
            // A withdrawal sends nothing and wakes nobody.
            state.callers.withdraw(waiter);
        }
    }

    long fence(String name) {
        synchronized (mutex) {
            Hold hold = heldByCurrentThread(name);
            if (hold == null) {
                throw notHeld(name);
            }
            return hold.fence;
        }
    }

    long holdCount(String name) {
        synchronized (mutex) {
            Hold hold = heldByCurrentThread(name);
            return hold == null ? 0 : hold.count;
        }
    }

    @Holding("mutex")
    private @Nullable Hold heldByCurrentThread(String name) {
        Hold hold = state.callers.holder(name);
        return hold != null && hold.thread == Thread.currentThread() ? hold : null;
    }

    private IllegalMonitorStateException notHeld(String name) {
        return new IllegalMonitorStateException("the current thread does not hold \"" + name + "\" at node " + id);
    }

    // The network.

    @Override
    public void connected(Connection connection) {
        List<Runnable> errands;
        synchronized (mutex) {
            if (state.phase != Phase.CLOSED) {
                state.stepper.connect(connection);
            }
            errands = state.errands.take();
        }
        Errands.run(errands);
    }

    @Override
    public void received(Connection connection, List<Stamped> messages) {
        List<Runnable> errands;
        synchronized (mutex) {
            for (int i = 0; i < messages.size() && live(connection); i++) {
                Stamped stamped = messages.get(i);
                for (String name : state.stepper.receive(connection, stamped)) {
                    state.callers.entered(name);
                }
                if (stamped.message() instanceof Signal signal) {
                    state.janitor.heardOf(signal.name());
                } else {
                    mutex.notifyAll();
                }
            }
            errands = state.errands.take();
        }
        Errands.run(errands);
    }

    @Override
    public void disconnected(Connection connection, String reason) {
        synchronized (mutex) {
            if (live(connection)) {
                state.stepper.disconnect(connection, reason);
            }
        }
    }

    /** Nothing from a connection counts once the table has been told of its end. */
    @Holding("mutex")
    private boolean live(Connection connection) {
        return state.phase != Phase.CLOSED && state.links.isCurrent(connection);
    }

    @Override
    public void unreachable(int neighbour, String reason) {
        synchronized (mutex) {
            if (state.phase != Phase.CLOSED) {
                state.links.unreachable(neighbour, reason);
            }
        }
    }

    @Override
    public void refused(int neighbourOrStranger, String reason) {
        synchronized (mutex) {
            state.links.refused(neighbourOrStranger, reason);
        }
    }

    // Housekeeping and reports.

    void tick() {
        Iterator<String> overdue;
        synchronized (mutex) {
            overdue = state.janitor.tick();
        }
        while (overdue.hasNext()) {
            List<Runnable> errands;
            synchronized (mutex) {
                if (state.phase != Phase.RUNNING) {
                    return;
                }
                state.janitor.recall(overdue);
                errands = state.errands.take();
            }
            Errands.run(errands);
        }
    }

    boolean awaitReady(long nanos) throws InterruptedException {
        long start = System.nanoTime();
        synchronized (mutex) {
            while (!ready()) {
                long left = nanos - (System.nanoTime() - start);
                if (left <= 0 || state.phase == Phase.CLOSING || state.phase == Phase.CLOSED) {
                    return false;
                }
                NANOSECONDS.timedWait(mutex, left);
            }
            return true;
        }
    }

    @Holding("mutex")
    private boolean ready() {
        return state.phase == Phase.RUNNING
                && state.stepper.table().rest().heard().size() == state.links.size();
    }

    Map<String, Long> counters() {
        synchronized (mutex) {
            return state.counters.snapshot();
        }
    }

    NodeStatus status() {
        synchronized (mutex) {
            LockTable table = state.stepper.table();
            Callers callers = state.callers;
            return new Snapshot(
                    id,
                    state.phase == Phase.RUNNING && !table.ready() ? Phase.RECOVERING : state.phase,
                    ready(),
                    state.clock.failure(),
                    state.links.lastRefusalOfStranger(),
                    state.clock.high(),
                    state.links.describe(table.rest().heard(), state.phase == Phase.CLOSED),
                    table.names().keySet().stream()
                            .sorted()
                            .map(name -> callers.describe(name, topology))
                            .toList(),
                    state.counters.snapshot());
        }
    }
}
