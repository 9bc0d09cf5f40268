package dev.raymond.faults;

import static org.awaitility.Awaitility.await;

import dev.raymond.daemon.Exec;
import dev.raymond.text.Failure;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Runs the observer's commands at one node, over and over. It is the code of {@code raymond exec} on a thread: a JVM
 * for each grant would leave no processor time for contention.
 */
final class Contender implements Runnable {
    static final List<String> LOCKS = List.of("x", "y");
    static final Duration GRACE = Duration.ofMillis(50);

    private static final long NEVER = Long.MIN_VALUE;

    private final String id;
    private final Path state;
    private final Observer observer;
    private final Random random;
    private final AtomicLong restartedAt = new AtomicLong(NEVER);
    private final Queue<Long> firstGrantNanos = new ConcurrentLinkedQueue<>();
    private final Queue<Long> grantTimes = new ConcurrentLinkedQueue<>();
    private final AtomicLong attempts = new AtomicLong();
    private volatile boolean stopping;

    Contender(String id, Path state, Observer observer, long seed) {
        this.id = id;
        this.state = state;
        this.observer = observer;
        this.random = new Random(seed);
    }

    /** Runs one command. False if the lock was not got or not kept. */
    static boolean exec(Exec.Request request, Runnable onGrant) throws InterruptedException {
        try (Exec exec = Exec.acquire(request)) {
            onGrant.run();
            ProcessBuilder quiet =
                    new ProcessBuilder().redirectOutput(Redirect.DISCARD).redirectError(Redirect.DISCARD);
            int exit = exec.await(exec.start(quiet), note -> {});
            if (exit != 0) {
                throw new AssertionError("the observer's command exited with " + exit);
            }
            return true;
        } catch (Failure e) {
            if (e.kind() != Failure.Kind.NO_LOCK) {
                throw e;
            }
            return false;
        }
    }

    @Override
    public void run() {
        try {
            for (int visits = 0; !stopping; ) {
                // One request in five is impatient, so that cancellations meet the faults too.
                Duration timeout = Duration.ofMillis(random.nextInt(5) == 0 ? random.nextInt(20) : 2000);
                List<String> command = observer.visit(id, random.nextInt(15));
                String lock = LOCKS.get(visits % LOCKS.size());
                boolean visited = exec(new Exec.Request(state, lock, command, timeout, GRACE, false), granted());
                attempts.incrementAndGet();
                visits += visited ? 1 : 0;
                Thread.sleep(visited ? random.nextInt(50) : 40);
            }
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    /** Only a request made after the restart counts: an earlier one was answered, if at all, by the dead node. */
    private Runnable granted() {
        long restart = restartedAt.get();
        return () -> {
            grantTimes.add(System.nanoTime());
            if (restart != NEVER && restartedAt.compareAndSet(restart, NEVER)) {
                firstGrantNanos.add(System.nanoTime() - restart);
            }
        };
    }

    /** Its node is about to be started again. */
    void restarting() {
        restartedAt.set(System.nanoTime());
    }

    /** For each restart, the time until the first grant here. */
    List<Long> firstGrantNanos() {
        return List.copyOf(firstGrantNanos);
    }

    /** The longest time from that moment to a grant here, or between two later grants, in nanoseconds. */
    long longestGapSince(long nanoTime) {
        long longest = 0;
        long last = nanoTime;
        for (long time : grantTimes) {
            if (time > last) {
                longest = Math.max(longest, time - last);
                last = time;
            }
        }
        return longest;
    }

    /** Returns once the command that it may be running now is gone. */
    void awaitPause() {
        long before = attempts.get();
        await().atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofMillis(10))
                .until(() -> attempts.get() > before);
    }

    void stop() {
        stopping = true;
    }
}
