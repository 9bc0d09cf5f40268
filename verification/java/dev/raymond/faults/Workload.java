package dev.raymond.faults;

import static dev.raymond.faults.ProcessCluster.IDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.raymond.daemon.Children;
import dev.raymond.daemon.Exec;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;

/** A {@link Contender} at each node of a cluster, under the eye of an {@link Observer}. It closes the cluster too. */
final class Workload implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(4);
    private static final String OCCUPIER = "occupier";

    private final ProcessCluster cluster;
    private final Observer observer;
    private final Map<String, Contender> contenders = new HashMap<>();
    private final List<Future<?>> work = new ArrayList<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();

    Workload(Path directory, ProcessCluster cluster) throws IOException {
        this.cluster = cluster;
        this.observer = new Observer(directory.resolve("observer"), cluster.network()::inSight);
    }

    /** Starts the nodes too. */
    void start(Random random) throws IOException {
        List<String> order = new ArrayList<>(IDS);
        Collections.shuffle(order, random);
        for (String id : order) {
            cluster.start(id);
            Contender contender = new Contender(id, cluster.state(id), observer, random.nextLong());
            contenders.put(id, contender);
            work.add(threads.submit(contender));
        }
        awaitProgress(IDS);
    }

    ProcessCluster cluster() {
        return cluster;
    }

    Contender contender(String id) {
        return contenders.get(id);
    }

    void restart(String id, String... options) throws IOException {
        contenders.get(id).restarting();
        cluster.start(id, options);
    }

    /** A command that the observer sees enter and leave. */
    List<String> visit() {
        return observer.visit("visitor", 0);
    }

    /** Takes the lock once at that node, which then has the token. */
    void visit(String id, String lock) throws InterruptedException {
        Exec.Request request = new Exec.Request(cluster.state(id), lock, visit(), PATIENCE, Contender.GRACE, false);
        assertThat(Contender.exec(request, () -> {})).as("%s got %s", id, lock).isTrue();
    }

    /** Puts a command inside the lock that will not leave. The result completes once it has been killed. */
    Future<?> occupy(String id, String lock) {
        Exec.Request request =
                new Exec.Request(cluster.state(id), lock, observer.occupy(OCCUPIER), null, Contender.GRACE, false);
        long before = observer.entries(OCCUPIER, lock);
        Future<?> gone = threads.submit(() -> Contender.exec(request, () -> {}));
        work.add(gone);
        awaitThat("the holder is inside", () -> observer.entries(OCCUPIER, lock) > before);
        return gone;
    }

    /** Leaves a command inside the lock, with its exec and its node both dead. */
    void orphanHolder(String id, String lock) throws IOException, InterruptedException {
        long before = observer.entries(OCCUPIER, lock);
        Process exec = cluster.exec(id, lock, observer.occupy(OCCUPIER));
        awaitThat("the holder is inside", () -> observer.entries(OCCUPIER, lock) > before || !exec.isAlive());
        assertThat(exec.isAlive()).as("exec is running; see its log").isTrue();
        // Suspended, so that it cannot act on the node's death in the moment before its own.
        Children.signal("STOP", exec);
        cluster.kill(List.of(id));
        exec.destroyForcibly().waitFor();
    }

    /**
     * Waits until each of these nodes has had every lock anew. A contender takes the locks in turn, and its first entry
     * may stem from an earlier grant.
     */
    void awaitProgress(List<String> ids) {
        look();
        Map<List<String>, Long> before = new HashMap<>();
        for (String id : ids) {
            Contender.LOCKS.forEach(lock -> before.put(List.of(id, lock), observer.entries(id, lock)));
        }
        awaitThat(
                "each of " + ids + " has had every lock",
                () -> ids.stream().allMatch(id -> {
                    List<Long> gains = Contender.LOCKS.stream()
                            .map(lock -> observer.entries(id, lock) - before.get(List.of(id, lock)))
                            .toList();
                    return Collections.min(gains) > 0
                            && gains.stream().mapToLong(Long::longValue).sum() > gains.size();
                }));
    }

    private void awaitThat(String what, BooleanSupplier condition) {
        await(what)
                .atMost(PATIENCE)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(15))
                .until(() -> {
                    look();
                    return condition.getAsBoolean();
                });
    }

    /** Throws whatever has gone wrong so far. */
    private void look() {
        try {
            observer.check();
            cluster.checkAlive();
            for (Iterator<Future<?>> tasks = work.iterator(); tasks.hasNext(); ) {
                Future<?> task = tasks.next();
                if (task.isDone()) {
                    task.get();
                    tasks.remove();
                }
            }
        } catch (IOException | InterruptedException | ExecutionException e) {
            throw new AssertionError(e);
        }
    }

    /** Ends the contenders and the nodes in good order. */
    void finish() throws InterruptedException {
        contenders.values().forEach(Contender::stop);
        awaitThat("the contenders have stopped", work::isEmpty);
        look();
        cluster.stop(IDS);
    }

    long entries() {
        return observer.entries();
    }

    /** For each restart, the time from launching the JVM to the first grant at that node; sorted. */
    List<Long> firstGrantMillis() {
        return contenders.values().stream()
                .flatMap(contender -> contender.firstGrantNanos().stream())
                .map(nanos -> nanos / 1_000_000)
                .sorted()
                .toList();
    }

    @Override
    public void close() {
        contenders.values().forEach(Contender::stop);
        cluster.close();
        threads.shutdown();
        await().atMost(PATIENCE).until(threads::isTerminated);
    }
}
