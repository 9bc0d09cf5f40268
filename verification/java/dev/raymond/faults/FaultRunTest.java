package dev.raymond.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.raymond.cli.Cli;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** Needs Linux, with util-linux, iproute2, nftables and OpenSSL. A failed run leaves its logs and traces behind. */
class FaultRunTest {
    private static final long SEED = Long.getLong("faults.seed", 1989);

    private static final int DECK = 20;

    private static List<String> jvmOptions;

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path directory;

    @BeforeAll
    static void prepare() throws Exception {
        jvmOptions = QuickStart.options();
    }

    @BeforeEach
    void requireNamespaces() throws Exception {
        assumeTrue(Namespaces.possible(), "user and network namespaces with veth and nftables cannot be made here");
    }

    @Tag("faults")
    @Test
    void survivesEveryKindOfFaultAndItsTraceValidatesUntilItIsTamperedWith() throws Exception {
        try (FaultRun run = new FaultRun(directory, jvmOptions, SEED)) {
            ProcessCluster cluster = survive(run, DECK, Long.MAX_VALUE);

            Path trace = cluster.trace("b");
            List<String> lines = Files.readAllLines(trace);
            int line = IntStream.range(lines.size() / 2, lines.size())
                    .filter(i -> lines.get(i).matches(".*\"receive\".*\"using\":false.*"))
                    .findFirst()
                    .orElseThrow();
            lines.set(line, lines.get(line).replace("\"using\":false", "\"using\":true"));
            Files.write(trace, lines);

            Cli tampered = cluster.validateTraces();
            assertThat(tampered.exit()).as("%s", tampered).isEqualTo(1);
            assertThat(tampered.json().get("file").asText()).isEqualTo(trace.toString());
            assertThat(tampered.json().get("line").asInt()).isEqualTo(line + 1);
        }
    }

    /** The planted fault: a restarted node that knows nothing of the command that it left running. */
    @Tag("faults")
    @Test
    void theRunFailsIfARestartedNodeForgetsItsCommand() throws Exception {
        try (FaultRun run = new FaultRun(directory, jvmOptions, SEED)) {
            Workload workload = run.start();
            workload.orphanHolder("d", "x");
            Path control = workload.cluster().state("d").resolve("control");
            Path hidden = Files.move(control, directory.resolve("hidden"));
            workload.restart("d");

            assertThatThrownBy(() -> workload.awaitProgress(ProcessCluster.IDS))
                    .hasMessageContaining("two holders overlap");

            // With its records back, the node clears up.
            workload.cluster().kill(List.of("d"));
            Files.move(control, directory.resolve("discarded"));
            Files.move(hidden, control);
            workload.restart("d");
            await().atMost(Duration.ofMinutes(2))
                    .until(() -> Cli.run("exec", "--state-dir", control.getParent() + "", "x", "--", "true")
                                    .exit()
                            == 0);
        }
    }

    /** The planted fault: a replacement that starts as if its node had never run. */
    @Tag("faults")
    @Test
    void theRunFailsIfAReplacementIsNotDeclared() throws Exception {
        try (FaultRun run = new FaultRun(directory, jvmOptions, SEED)) {
            Workload workload = run.start();
            // All locks share a clock, so a grant of y, or d's asking for it later, could cover d's last number.
            Future<?> unused = workload.occupy("a", "y");
            Cli asked = Cli.run(
                    "exec", "--state-dir", workload.cluster().state("d") + "", "--timeout=1s", "y", "--", "true");
            assertThat(asked.exit()).as("%s", asked).isEqualTo(75);
            run.replace("d", "x");
            workload.visit("a", "x");

            assertThatThrownBy(() -> workload.awaitProgress(ProcessCluster.IDS))
                    .hasMessageContaining("the fencing number does not rise");
        }
    }

    @Tag("soak")
    @Test
    void survivesAThousandFaults() throws Exception {
        try (FaultRun run = new FaultRun(directory, jvmOptions, SEED)) {
            survive(run, Integer.getInteger("faults.count", 1000), Long.getLong("faults.seconds", Long.MAX_VALUE));
        }
    }

    /** A run that is out of time ends after the current deck, and reports how far it got. */
    private ProcessCluster survive(FaultRun run, int most, long mostSeconds) throws Exception {
        List<Fault> faults = Fault.deal(most, new Random(SEED));
        long began = System.nanoTime();
        Workload workload = run.start();
        for (int i = 0; i < faults.size(); i++) {
            try {
                run.suffer(faults.get(i));
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError(
                        "fault " + (i + 1) + ", " + faults.get(i) + ", of seed " + SEED + "; see " + directory, e);
            }
            if ((i + 1) % 50 == 0) {
                System.out.println((i + 1) + " faults in " + secondsSince(began) + " s");
            }
            if ((i + 1) % DECK == 0 && secondsSince(began) > mostSeconds) {
                faults = faults.subList(0, i + 1);
            }
        }
        workload.finish();
        long seconds = secondsSince(began);

        began = System.nanoTime();
        JsonNode traces = workload.cluster().acceptedTraces();
        List<Long> millis = workload.firstGrantMillis();
        assertThat(traces.get("restarts").asInt()).isEqualTo(millis.size());
        assertThat(traces.get("grants").asLong()).isGreaterThanOrEqualTo(workload.entries());
        for (Fault fault : List.of(Fault.PARTITION, Fault.LOSS, Fault.RESET)) {
            assertThat(run.hits().get(fault)).as("packets hit by %s", fault).isPositive();
        }

        System.out.printf(
                Locale.ROOT,
                """
                %d faults of seed %d in %d s: %s
                packets hit, and stops cut short: %s
                observer: %d entries, no overlap, fencing numbers rise; progress resumed after each fault
                restart to first grant, over %d restarts: least %d ms, median %d ms, 99th percentile %d ms, most %d ms
                TLC accepted %d steps, with %d disconnects, in %d s
                """,
                faults.size(),
                SEED,
                seconds,
                faults.stream().collect(Collectors.groupingBy(fault -> fault, TreeMap::new, Collectors.counting())),
                run.hits(),
                workload.entries(),
                millis.size(),
                millis.get(0),
                millis.get(millis.size() / 2),
                millis.get(millis.size() * 99 / 100),
                millis.get(millis.size() - 1),
                traces.get("steps").asLong(),
                traces.get("disconnects").asLong(),
                secondsSince(began));
        return workload.cluster();
    }

    private static long secondsSince(long nanoTime) {
        return Duration.ofNanos(System.nanoTime() - nanoTime).toSeconds();
    }
}
