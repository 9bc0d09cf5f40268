package dev.raymond.equivalence;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.raymond.cli.Cli;
import dev.raymond.evidence.Models;
import java.util.ArrayList;
import java.util.List;

/** Runs a {@code raymond check} command line that must succeed, and keeps its runs for the evidence report. */
final class Checked {
    private Checked() {}

    /**
     * Checks that every property holds and that, where both engines run, their graphs are equal.
     *
     * @param trees how many trees the command must check
     * @param states their states in all, pinned so that a model cannot shrink unnoticed
     */
    static JsonNode ok(String arguments, int trees, long states) {
        Cli cli = Cli.run(("check --json --jobs 1 --save target/counterexamples " + arguments).split(" +"));
        assertThat(cli.exit())
                .as("check %s%n%s%s", arguments, cli.out(), cli.err())
                .isZero();
        JsonNode json = cli.json();
        boolean both = !arguments.contains("--engine");
        assertThat(json.get("comparisons").findValuesAsText("result"))
                .hasSize(both ? trees : 0)
                .allMatch("equal"::equals);
        for (String engine : both
                ? List.of("tlc", "java")
                : List.of(json.at("/runs/0/engine").asText())) {
            List<Long> counts = new ArrayList<>();
            for (JsonNode run : json.get("runs")) {
                if (run.get("engine").asText().equals(engine)) {
                    counts.add(run.get("states").asLong());
                }
            }
            assertThat(counts).hasSize(trees);
            assertThat(counts.stream().mapToLong(Long::longValue).sum())
                    .as("states of %s by %s: %s", arguments, engine, counts)
                    .isEqualTo(states);
        }
        json.get("runs").forEach(run -> record(run, both));
        return json;
    }

    private static void record(JsonNode run, boolean compared) {
        StringBuilder model = new StringBuilder(run.has("faults") ? "Resync " : "Raymond ")
                .append(run.get("tree").asText());
        for (String option : List.of("greedy", "piggyback", "cancel")) {
            model.append(run.get(option).asBoolean() ? ", " + option : "");
        }
        model.append(run.has("faults") ? ", faults <= " + run.get("faults") : "");
        boolean skipped = run.at("/properties/StarvationFreedom").asText().equals("skipped");
        Models.record(
                model.toString(),
                run.get("engine").asText().equals("tlc") ? "TLC" : "explorer",
                run.get("states").asLong(),
                (skipped ? "safety holds, liveness skipped" : "safety and liveness hold")
                        + (compared ? "; graphs equal" : ""));
    }
}
