package dev.raymond.faults;

import static dev.raymond.faults.ProcessCluster.IDS;
import static dev.raymond.faults.ProcessCluster.PARENTS;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** Stops and starts each of five contending nodes in turn, and prints the pauses. No time is asserted. */
@Tag("faults")
class RollingRestartTest {
    private static final long SEED = 1989;
    private static final int ROUNDS = Integer.getInteger("rolling.rounds", 1);

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path directory;

    private final Map<String, List<Long>> pauses = new TreeMap<>();

    @Test
    void aStoppedLeafHoldsNobodyUp() throws Exception {
        List<String> jvmOptions = QuickStart.options();
        ProcessCluster cluster = new ProcessCluster(directory, Network.loopback(), "", id -> jvmOptions);
        try (Workload workload = new Workload(directory, cluster)) {
            workload.start(new Random(SEED));
            for (int round = 0; round < ROUNDS; round++) {
                long began = System.nanoTime();
                workload.awaitProgress(IDS);
                workload.awaitProgress(IDS);
                record("no restart", workload, IDS, began);
                for (String id : List.of("d", "e", "c", "b", "a")) {
                    restart(workload, id);
                }
            }
            workload.finish();
            assertThat(cluster.acceptedTraces().get("restarts").asInt()).isEqualTo(ROUNDS * IDS.size());
        }
        pauses.forEach((role, millis) -> System.out.println("longest time without a grant at another node, in ms, "
                + role + ": " + millis.stream().sorted().toList()));
    }

    private void restart(Workload workload, String id) throws Exception {
        List<String> others = IDS.stream().filter(other -> !other.equals(id)).toList();
        boolean leaf = !PARENTS.containsValue(id);
        workload.visit(id, "idle");
        long began = System.nanoTime();
        workload.cluster().stop(List.of(id));
        if (leaf) {
            // It stays down until all the others have had the contended locks, and the one that it used last.
            workload.awaitProgress(others);
            for (String other : others) {
                workload.visit(other, "idle");
            }
        }
        workload.restart(id);
        workload.awaitProgress(IDS);
        record(leaf ? "leaf" : PARENTS.containsKey(id) ? "inner node" : "root", workload, others, began);
    }

    private void record(String role, Workload workload, List<String> ids, long began) {
        long nanos = ids.stream()
                .mapToLong(id -> workload.contender(id).longestGapSince(began))
                .max()
                .orElseThrow();
        pauses.computeIfAbsent(role, unused -> new ArrayList<>()).add(nanos / 1_000_000);
    }
}
