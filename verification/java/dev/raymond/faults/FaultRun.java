package dev.raymond.faults;

import static dev.raymond.faults.ProcessCluster.IDS;
import static dev.raymond.faults.ProcessCluster.LINK_TIMEOUT_MILLIS;
import static dev.raymond.faults.ProcessCluster.PARENTS;
import static org.awaitility.Awaitility.await;

import dev.raymond.cli.Cli;
import dev.raymond.daemon.Children;
import dev.raymond.daemon.Exec;
import dev.raymond.faults.Proxy.End;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;

/**
 * A contended cluster under the eye of an {@link Observer}, and the faults to put it through. The seed decides the
 * faults; the scheduler decides what they meet. The pauses here are the lengths of faults, not waits for a result.
 */
final class FaultRun implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(4);
    private static final String OCCUPIER = "occupier";
    private static final List<Set<End>> ENDS =
            List.of(EnumSet.of(End.CHILD), EnumSet.of(End.PARENT), EnumSet.allOf(End.class));

    private final Random random;
    private final Observer observer;
    private final ProcessCluster cluster;
    private final Map<String, Contender> contenders = new HashMap<>();
    private final List<Future<?>> work = new ArrayList<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();

    FaultRun(Path directory, List<String> jvmOptions, long seed) throws IOException {
        random = new Random(seed);
        observer = new Observer(directory.resolve("observer"));
        cluster = new ProcessCluster(directory, jvmOptions);
    }

    void start() throws IOException {
        for (String id : shuffled(IDS)) {
            cluster.start(id);
            Contender contender = new Contender(id, cluster.state(id), observer, random.nextLong());
            contenders.put(id, contender);
            work.add(threads.submit(contender));
        }
        awaitProgress();
    }

    /** Causes the fault, mends it, and waits until every node has had every lock again. */
    void suffer(Fault fault) throws Exception {
        String node = pick(IDS);
        String lock = pick(Contender.LOCKS);
        List<String> edges = shuffled(IDS.subList(1, IDS.size())).subList(0, 1 + random.nextInt(2));
        switch (fault) {
            case KILL_HOLDER -> {
                Exec.Request request = new Exec.Request(
                        cluster.state(node), lock, observer.occupy(OCCUPIER), null, Contender.GRACE, false);
                long before = observer.entries(OCCUPIER, lock);
                work.add(threads.submit(() -> Contender.exec(request, () -> {})));
                awaitThat("the holder is inside", () -> observer.entries(OCCUPIER, lock) > before);
                killAndRestart(List.of(node));
            }
            case KILL_HOLDER_AND_EXEC -> {
                orphanHolder(node, lock);
                restart(node);
            }
            case KILL_ANY -> killAndRestart(List.of(node));
            case KILL_ADJACENT -> killAndRestart(List.of(edges.get(0), PARENTS.get(edges.get(0))));
            case KILL_ALL -> killAndRestart(IDS);
            case SUSPEND -> {
                cluster.signal("STOP", node);
                pause(LINK_TIMEOUT_MILLIS * 3 / 2);
                cluster.signal("CONT", node);
            }
            case CUT -> {
                edges.forEach(child -> cluster.uplink(child).cut(pick(ENDS)));
                pause(LINK_TIMEOUT_MILLIS / 4);
                edges.forEach(child -> cluster.uplink(child).heal());
            }
            case STALL -> {
                edges.forEach(child -> cluster.uplink(child).stall(pick(ENDS)));
                pause(LINK_TIMEOUT_MILLIS * 3 / 2);
                edges.forEach(child -> cluster.uplink(child).heal());
            }
        }
        awaitProgress();
    }

    /** Leaves a command inside the lock, with its exec and its node both dead. */
    void orphanHolder(String node, String lock) throws IOException, InterruptedException {
        long before = observer.entries(OCCUPIER, lock);
        Process exec = cluster.exec(node, lock, observer.occupy(OCCUPIER));
        awaitThat("the holder is inside", () -> observer.entries(OCCUPIER, lock) > before);
        // Suspended, so that it cannot act on the node's death in the moment before its own.
        Children.signal("STOP", exec);
        cluster.kill(List.of(node));
        exec.destroyForcibly().waitFor();
    }

    private void killAndRestart(List<String> ids) throws IOException, InterruptedException {
        cluster.kill(ids);
        for (String id : shuffled(ids)) {
            pause(60);
            restart(id);
        }
    }

    void restart(String id) throws IOException {
        contenders.get(id).restarting();
        cluster.start(id);
    }

    /** A contender takes the locks in turn, and its first entry may stem from a grant before the fault ended. */
    void awaitProgress() {
        look();
        Map<List<String>, Long> before = new HashMap<>();
        for (String id : IDS) {
            Contender.LOCKS.forEach(lock -> before.put(List.of(id, lock), observer.entries(id, lock)));
        }
        awaitThat(
                "every node has had every lock",
                () -> IDS.stream().allMatch(id -> {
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

    /** Ends the run in good order. */
    void finish() throws InterruptedException {
        contenders.values().forEach(Contender::stop);
        awaitThat("the contenders have stopped", work::isEmpty);
        look();
        cluster.stop();
    }

    Cli validateTraces() {
        List<String> args = new ArrayList<>(List.of("validate-trace", "--json"));
        IDS.forEach(id -> args.add(cluster.trace(id).toString()));
        return Cli.run(args.toArray(String[]::new));
    }

    ProcessCluster cluster() {
        return cluster;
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

    private void pause(int atMostMillis) throws InterruptedException {
        Thread.sleep(random.nextInt(atMostMillis));
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private List<String> shuffled(List<String> ids) {
        List<String> copy = new ArrayList<>(ids);
        Collections.shuffle(copy, random);
        return copy;
    }

    @Override
    public void close() throws IOException {
        contenders.values().forEach(Contender::stop);
        cluster.close();
        threads.shutdown();
        await().atMost(PATIENCE).until(threads::isTerminated);
    }
}
