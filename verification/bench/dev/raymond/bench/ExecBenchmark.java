package dev.raymond.bench;

import static org.awaitility.Awaitility.await;

import dev.raymond.cli.Cli;
import dev.raymond.daemon.Children;
import dev.raymond.faults.ReleasedBuild;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The time of {@code exec ... true}, from the start of the launcher to its exit, beside the last release's and
 * {@code flock}'s. Each {@code exec} has a node of its own version, which has the token. The three take turns.
 */
public final class ExecBenchmark {
    private static final int WARM_UP = 3;
    private static final int ROUNDS = 21;

    private ExecBenchmark() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        Path released = ReleasedBuild.find()
                .orElseThrow(() -> new IllegalStateException("the history lacks commit " + ReleasedBuild.COMMIT))
                .launcher();
        Path directory = Files.createTempDirectory(Path.of("target"), "exec-benchmark");
        try (Children nodes = new Children()) {
            Map<String, List<String>> commands = new LinkedHashMap<>();
            commands.put("exec", exec(Path.of("./raymond"), directory.resolve("new"), nodes));
            commands.put("released exec", exec(released, directory.resolve("old"), nodes));
            commands.put("flock", List.of("flock", directory.resolve("file").toString(), "true"));

            Map<String, List<Double>> millis = new LinkedHashMap<>();
            for (int round = -WARM_UP; round < ROUNDS; round++) {
                for (Map.Entry<String, List<String>> command : commands.entrySet()) {
                    long start = System.nanoTime();
                    Children.output(new ProcessBuilder(command.getValue()));
                    if (round >= 0) {
                        millis.computeIfAbsent(command.getKey(), name -> new ArrayList<>())
                                .add((System.nanoTime() - start) / 1e6);
                    }
                }
            }
            millis.forEach((name, times) -> {
                times.sort(null);
                System.out.printf(
                        Locale.ROOT,
                        "%s: %.0f ms (median of %d, %.0f to %.0f)%n",
                        name,
                        times.get(ROUNDS / 2),
                        ROUNDS,
                        times.get(0),
                        times.get(ROUNDS - 1));
            });
            System.out.printf(
                    Locale.ROOT,
                    "exec takes %.2f of the released version's time%n",
                    millis.get("exec").get(ROUNDS / 2)
                            / millis.get("released exec").get(ROUNDS / 2));
        }
    }

    /** Starts a node with that launcher, which so builds its jar before anything is timed. */
    private static List<String> exec(Path launcher, Path state, Children nodes) throws IOException {
        String dir = Files.createDirectory(state).toString();
        Path cluster = Files.writeString(state.resolve("c.yaml"), "nodes:\n  a: 127.0.0.1:" + Children.port());
        nodes.start(new ProcessBuilder(
                        launcher.toString(), "node", "--cluster", cluster.toString(), "--id", "a", "--state-dir", dir)
                .redirectError(Redirect.DISCARD));
        await().atMost(Duration.ofMinutes(5))
                .until(() -> Cli.run("status", "--state-dir", dir).exit() == 0);
        return List.of(launcher.toString(), "exec", "--state-dir", dir, "x", "--", "true");
    }
}
