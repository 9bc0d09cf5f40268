package dev.raymond.cli.check;

import static dev.raymond.text.Listing.count;

import dev.raymond.batch.CheckEngine;
import dev.raymond.batch.Finding;
import dev.raymond.batch.TreeChecker;
import dev.raymond.batch.TreeResult;
import dev.raymond.batch.TreeResult.Comparison;
import dev.raymond.batch.TreeResult.EngineRun;
import dev.raymond.check.Verdict;
import dev.raymond.check.equivalence.Difference;
import dev.raymond.scenario.Setup;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** The results for a reader: a table for each tree, then what the whole does and does not establish. */
record CheckText(PrintWriter out) {
    void tree(TreeResult result) {
        int size = result.setup().tree().tree().size();
        out.println(result.setup().tree().label() + " (" + count(size, "node") + ")");
        row(result, "", run -> run.engine() == CheckEngine.TLC ? "TLC on the spec" : "explorer on the code");
        Set<String> properties = new LinkedHashSet<>();
        result.runs().forEach(run -> run.outcome().verdicts().forEach(verdict -> properties.add(verdict.property())));
        properties.forEach(property -> row(result, property, run -> verdict(run, property)));
        row(
                result,
                "states",
                run -> String.format(Locale.ROOT, "%,d", run.outcome().states()));
        row(result, "time", run -> String.format(Locale.ROOT, "%.1f s", run.seconds()));
        for (EngineRun run : result.runs()) {
            run.outcome()
                    .inconclusive()
                    .ifPresent(reason ->
                            out.println("  inconclusive (" + run.engine().word() + "): " + reason));
        }
        result.comparison().ifPresent(comparison -> out.println("  state graphs: " + describe(result, comparison)));
        out.println();
    }

    void finding(Finding finding, Optional<Path> file) {
        out.println(finding.headline() + ":");
        if (finding.ofSpec()) {
            out.println(
                    "(The steps are TLC's. The effects told are the Java core's, which a changed spec may not share.)");
        }
        finding.story().forEach(line -> out.println("  " + line));
        file.ifPresent(path -> out.println("Saved as " + path + "; run it with 'raymond replay'."));
        out.println();
    }

    void difference(Difference difference) {
        out.println("After " + count(difference.path().size(), "step") + ", spec and code differ on: "
                + difference.subject());
        difference.path().forEach(step -> out.println("    after " + step));
        difference.sideBySide().forEach(line -> out.println("  " + line));
        out.println();
    }

    void summary(List<TreeResult> results, int wanted, Setup setup, TreeChecker checker) {
        String unchecked =
                results.size() < wanted ? " " + count(wanted - results.size(), "tree") + " not checked." : "";
        if (results.stream().anyMatch(TreeResult::violated)) {
            out.println("VIOLATED." + unchecked);
        } else if (!results.stream().allMatch(TreeResult::ok)) {
            out.println("INCONCLUSIVE: nothing is established where a run did not finish." + unchecked);
            out.println("The limits are --timeout and --memory; '--engine java' goes furthest within them.");
        } else {
            String trees = wanted == 1 ? "this tree" : "these " + wanted + " trees";
            out.println("OK. Established for " + trees + ", over every interleaving:");
            scope(setup, checker).forEach(line -> out.println("  " + line));
            out.println("Not established: other trees or options" + gaps(setup, checker.engine())
                    + ", or anything about threads, sockets and disks.");
        }
    }

    private static List<String> scope(Setup setup, TreeChecker checker) {
        List<String> lines = new ArrayList<>();
        if (!setup.isRaymond()) {
            lines.add(
                    setup.algorithm() + ", with at most " + count(checker.requests(), "request") + " from each node;");
        } else {
            lines.add("Raymond's algorithm" + (setup.rules().greedy() ? ", greedy" : "")
                    + (setup.rules().piggyback() ? ", with piggybacking" : "")
                    + (setup.cancel() ? ", with cancel" : "") + ", with no bound on requests;");
            lines.add(
                    setup.faults().isPresent()
                            ? "a cold start, FIFO connections and at most "
                                    + count(setup.faults().getAsInt(), "fault") + ";"
                            : "messages that overtake each other but are never lost;");
        }
        lines.add("liveness assumes that messages arrive"
                + (setup.faults().isPresent() ? ", crashed nodes and broken links come back," : "")
                + " and critical sections end.");
        if (checker.engine() == CheckEngine.BOTH) {
            lines.add("The Java core and the spec have the same states and the same labelled transitions.");
        }
        return lines;
    }

    private static String gaps(Setup setup, CheckEngine engine) {
        return (setup.faults().isPresent() ? ", more faults" : ", crashes and broken links")
                + (engine == CheckEngine.TLC ? ", the Java code" : "")
                + (engine == CheckEngine.JAVA && setup.isRaymond() ? ", the spec" : "");
    }

    private void row(TreeResult result, String title, Function<EngineRun, String> cell) {
        StringBuilder line = new StringBuilder(String.format("  %-20s", title));
        result.runs().forEach(run -> line.append(String.format("%-18s", cell.apply(run))));
        out.println(line.toString().stripTrailing());
    }

    private static String verdict(EngineRun run, String property) {
        for (Verdict verdict : run.outcome().verdicts()) {
            if (verdict.property().equals(property)) {
                return switch (verdict.status()) {
                    case HOLDS -> "holds";
                    case VIOLATED -> "VIOLATED";
                    case UNDECIDED -> "undecided";
                };
            }
        }
        return run.skipped().contains(property) ? "skipped" : "-";
    }

    private static String describe(TreeResult result, Comparison comparison) {
        if (comparison instanceof Comparison.NotCompared not) {
            return "not compared: " + not.reason();
        }
        return comparison instanceof Comparison.Equal
                ? "equal, with " + count(result.runs().get(0).outcome().transitions(), "labelled transition")
                : "DIFFERENT";
    }
}
