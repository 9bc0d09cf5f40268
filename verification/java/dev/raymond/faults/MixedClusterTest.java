package dev.raymond.faults;

import static dev.raymond.faults.ProcessCluster.IDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.raymond.daemon.Children;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** On the tree a(b(d, e), c), nodes a and d are of the last release. Every contender is today's {@code exec}. */
@Tag("faults")
class MixedClusterTest {
    private static final long SEED = 1989;

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path directory;

    @Test
    void releasedAndNewProcessesWorkTogether() throws Exception {
        Optional<ReleasedBuild> build = ReleasedBuild.find();
        assumeTrue(build.isPresent(), "the repository's history lacks commit " + ReleasedBuild.COMMIT);
        List<String> released = List.of("-cp", build.get().jar().toString());
        List<String> current = QuickStart.options();
        Set<String> old = new HashSet<>(Set.of("a", "d"));
        ProcessCluster cluster =
                new ProcessCluster(directory, Network.loopback(), "", id -> old.contains(id) ? released : current);
        try (Workload workload = new Workload(directory, cluster)) {
            workload.start(new Random(SEED));

            ProcessBuilder releasedExec = Children.raymond(released, "exec", "--state-dir", cluster.state("e"), "x");
            releasedExec.command().add("--");
            releasedExec.command().addAll(workload.visit());
            Children.output(releasedExec);
            assertThat(Children.output(Children.raymond(released, "status", "--state-dir", cluster.state("e"))))
                    .startsWith("node e: running");

            // A leaf and an inner node stop below a released parent, which gets their idle tokens while they are down.
            for (String id : List.of("c", "b")) {
                workload.visit(id, "idle");
                cluster.stop(List.of(id));
                workload.visit("a", "idle");
                workload.restart(id);
                workload.awaitProgress(IDS);
            }

            cluster.kill(List.of("a", "b"));
            workload.restart("a");
            workload.restart("b");
            workload.awaitProgress(IDS);

            // An upgrade: the new node takes over the released one's state directory and trace.
            cluster.stop(List.of("d"));
            old.remove("d");
            workload.restart("d");
            workload.awaitProgress(IDS);

            workload.finish();
            assertThat(cluster.acceptedTraces().get("restarts").asInt()).isEqualTo(5);
        }
    }
}
