package dev.raymond.faults;

import static dev.raymond.faults.ProcessCluster.IDS;
import static dev.raymond.faults.ProcessCluster.PARENTS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Future;

/**
 * A contended cluster on a network of its own, and the faults to put it through. The seed decides the faults; the
 * scheduler decides what they meet. The pauses here are the lengths of faults, not waits for a result.
 */
final class FaultRun implements AutoCloseable {
    private static final int LINK_TIMEOUT_MILLIS = 400;

    /** So that some faults end before the link times out, and some after. */
    private static final int LONGEST_MILLIS = LINK_TIMEOUT_MILLIS * 3 / 2;

    private final Path directory;
    private final Random random;
    private final Namespaces network;
    private final ProcessCluster cluster;
    private final Workload workload;
    private final Map<Fault, Long> hits = new EnumMap<>(Fault.class);
    private int generation;

    FaultRun(Path directory, List<String> jvmOptions, long seed) throws IOException, InterruptedException {
        this.directory = directory;
        random = new Random(seed);
        network = new Namespaces(directory, IDS);
        cluster = new ProcessCluster(
                directory, network, "link-timeout: " + LINK_TIMEOUT_MILLIS + "ms\n", id -> jvmOptions);
        workload = new Workload(directory, cluster);
    }

    Workload start() throws IOException {
        workload.start(random);
        return workload;
    }

    /** Causes the fault, mends it, and waits until every node has had every lock again. */
    void suffer(Fault fault) throws Exception {
        String node = pick(IDS);
        String lock = pick(Contender.LOCKS);
        String child = pick(IDS.subList(1, IDS.size()));
        List<String> edge = shuffled(List.of(child, PARENTS.get(child)));
        switch (fault) {
            case KILL_HOLDER -> {
                Future<?> unused = workload.occupy(node, lock);
                killAndRestart(List.of(node));
            }
            case KILL_HOLDER_AND_EXEC -> {
                workload.orphanHolder(node, lock);
                workload.restart(node);
            }
            case KILL_ANY -> killAndRestart(List.of(node));
            case KILL_ADJACENT -> killAndRestart(edge);
            case KILL_ALL -> killAndRestart(IDS);
            case STOP -> {
                cluster.stop(List.of(node));
                workload.restart(node);
            }
            case KILL_STOPPING -> {
                hits.merge(fault, cluster.interruptStop(node, random.nextInt(40)) ? 1L : 0L, Long::sum);
                workload.restart(node);
            }
            case REPLACE -> replace(node, lock, "--generation=" + ++generation);
            case SUSPEND -> {
                cluster.signal("STOP", node);
                Thread.sleep(random.nextInt(LONGEST_MILLIS));
                cluster.signal("CONT", node);
            }
            case PARTITION -> {
                List<String> all = shuffled(IDS);
                List<String> few = all.subList(0, 1 + random.nextInt(2));
                List<String> rest = all.subList(few.size(), all.size());
                harm(fault, oneOrBoth(network.drop(few, rest), network.drop(rest, few)));
            }
            case LOSS -> harm(fault, List.of(Namespaces.lose(10 + random.nextInt(41))));
            case RESET ->
                harm(
                        fault,
                        oneOrBoth(network.reset(edge.get(0), edge.get(1)), network.reset(edge.get(1), edge.get(0))));
        }
        workload.awaitProgress(IDS);
    }

    /** The holder's machine dies with the highest number on its disk. Another takes its id, with these options. */
    void replace(String node, String lock, String... options) throws Exception {
        Future<?> holder = workload.occupy(node, lock);
        network.unplug(node);
        cluster.kill(List.of(node));
        // A machine's commands die with it.
        holder.get();
        workload.contender(node).awaitPause();
        Files.move(
                cluster.state(node),
                Files.createTempDirectory(directory, "lost").resolve(node));
        network.plugIn(node);
        cluster.writeClusterFile();
        workload.restart(node, options);
    }

    /** How many packets the faults of each kind have hit, and how many stops a kill has cut short. */
    Map<Fault, Long> hits() {
        return hits;
    }

    private void harm(Fault fault, List<String> rules) throws IOException, InterruptedException {
        hits.merge(fault, network.harm(rules, 100 + random.nextInt(LONGEST_MILLIS - 100)), Long::sum);
    }

    private List<String> oneOrBoth(String there, String back) {
        return pick(List.of(List.of(there), List.of(back), List.of(there, back)));
    }

    private void killAndRestart(List<String> ids) throws IOException, InterruptedException {
        cluster.kill(ids);
        for (String id : shuffled(ids)) {
            Thread.sleep(random.nextInt(60));
            workload.restart(id);
        }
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
    public void close() {
        try (network) {
            workload.close();
        }
    }
}
