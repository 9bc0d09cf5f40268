package dev.raymond.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.raymond.check.Limits;
import dev.raymond.check.Progress;
import dev.raymond.check.equivalence.Terms;
import dev.raymond.check.tlc.Specs;
import dev.raymond.check.tlc.Tlc;
import dev.raymond.check.tlc.TlcResult;
import dev.raymond.core.Rules;
import dev.raymond.tree.Trees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/**
 * The explorer's speed and reach, as whole processes started through the launcher. The arguments pick parts:
 * {@code ratio} and {@code shapes}, which are the default, and any tree to try within 16 GB, such as {@code line:11}.
 */
public final class CheckerBenchmark {
    private static final int REPEATS = 5;

    private record Measured(JsonNode json, double seconds, long peakBytes) {
        long states() {
            return json.get("runs").findValues("states").stream()
                    .mapToLong(JsonNode::asLong)
                    .sum();
        }

        @Override
        public String toString() {
            return String.format(
                    Locale.ROOT,
                    "%s, %d trees, %,d states, %.1f s, peak resident memory %.2f GB %s",
                    json.get("result").asText(),
                    json.get("runs").size(),
                    states(),
                    seconds,
                    peakBytes / (double) (1L << 30),
                    String.join(", ", json.findValuesAsText("inconclusive")));
        }
    }

    private CheckerBenchmark() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        explorer("", "line:2"); // The launcher builds its jar now, and not while it is timed.
        for (String part : args.length == 0 ? List.of("ratio", "shapes") : List.of(args)) {
            switch (part) {
                case "ratio" -> ratio();
                case "shapes" -> System.out.println("all:8: " + explorer("3500m", "all:8"));
                default -> System.out.println(part + ": " + explorer("16g", part, "--memory=15g", "--timeout=2h"));
            }
        }
    }

    /** Both check the same three properties; TLC has the plain module, with no labels and no dump. */
    private static void ratio() throws IOException, InterruptedException {
        String config = Terms.constants(Trees.line(7), Rules.STANDARD, false)
                + "SPECIFICATION Spec\nINVARIANT MutualExclusion\nPROPERTIES DeadlockFreedom StarvationFreedom\n";
        Tlc tlc = new Tlc(Specs.BUNDLED, Optional.empty(), Limits.of(Duration.ofHours(1), 4L << 30), Progress.SILENT);
        long start = System.nanoTime();
        TlcResult result = tlc.run("Raymond", config);
        double tlcSeconds = (System.nanoTime() - start) / 1e9;

        List<Double> seconds = new ArrayList<>();
        for (int i = 0; i < REPEATS; i++) {
            Measured run = explorer("", "line:7");
            if (!result.ok() || !run.json().get("ok").asBoolean() || run.states() != result.states()) {
                throw new IllegalStateException("the two did not do the same job: " + result + "; " + run);
            }
            seconds.add(run.seconds());
        }
        seconds.sort(null);
        double median = seconds.get(REPEATS / 2);
        System.out.printf(
                Locale.ROOT,
                "line:7, %,d states: TLC %.1f s; explorer %.2f s (median of %d, %.2f to %.2f); ratio %.0f%n",
                result.states(),
                tlcSeconds,
                median,
                REPEATS,
                seconds.get(0),
                seconds.get(REPEATS - 1),
                tlcSeconds / median);
    }

    private static Measured explorer(String heap, String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of("./raymond", "check", "--engine=java", "--json"));
        command.addAll(List.of(arguments));
        Path output = Files.createTempFile("checker-benchmark", ".json");
        try {
            ProcessBuilder builder = new ProcessBuilder(command)
                    .redirectOutput(output.toFile())
                    .redirectError(ProcessBuilder.Redirect.DISCARD);
            if (!heap.isEmpty()) {
                builder.environment().put("RAYMOND_JAVA_OPTS", "-Xmx" + heap);
            }
            long start = System.nanoTime();
            Process process = builder.start();
            long peak = 0;
            while (!process.waitFor(100, TimeUnit.MILLISECONDS)) {
                peak = Math.max(peak, highWaterMark(process));
            }
            double seconds = (System.nanoTime() - start) / 1e9;
            if (Files.size(output) == 0) {
                throw new IllegalStateException(command + " gave no result, and exit code " + process.exitValue());
            }
            return new Measured(new ObjectMapper().readTree(output.toFile()), seconds, peak);
        } finally {
            Files.delete(output);
        }
    }

    /** As Linux reports it; 0 elsewhere, or if the process has just ended. */
    private static long highWaterMark(Process process) {
        try {
            return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
                    .filter(line -> line.startsWith("VmHWM"))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) << 10)
                    .sum();
        } catch (IOException gone) {
            return 0;
        }
    }
}
