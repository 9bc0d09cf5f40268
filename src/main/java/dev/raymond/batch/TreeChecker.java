package dev.raymond.batch;

import dev.raymond.baseline.Algorithm;
import dev.raymond.baseline.Bounded;
import dev.raymond.batch.TreeResult.Comparison;
import dev.raymond.batch.TreeResult.EngineRun;
import dev.raymond.check.Inconclusive;
import dev.raymond.check.Limits;
import dev.raymond.check.Outcome;
import dev.raymond.check.equivalence.Binding;
import dev.raymond.check.equivalence.Binding.Checks;
import dev.raymond.check.equivalence.GraphComparison;
import dev.raymond.check.equivalence.SpecCheck;
import dev.raymond.check.explore.Explorer;
import dev.raymond.check.explore.Explorer.Exploration;
import dev.raymond.check.model.Model;
import dev.raymond.check.model.NetworkModel;
import dev.raymond.check.model.TokenModel;
import dev.raymond.check.tlc.Specs;
import dev.raymond.check.tlc.Tlc;
import dev.raymond.core.Protocol;
import dev.raymond.scenario.Setup;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Runs the chosen engines on one tree.
 *
 * @param requests how often each node of a rival algorithm may request
 * @param tlcSafetyOnly whether TLC leaves liveness to the explorer
 */
public record TreeChecker(
        CheckEngine engine,
        int requests,
        boolean tlcSafetyOnly,
        Specs specs,
        Optional<Path> tlcJar,
        Limits limits,
        ProgressLines progress) {

    TreeResult check(Setup setup) {
        if (engine == CheckEngine.JAVA) {
            long start = System.nanoTime();
            Outcome outcome = explore(setup, model(setup)).outcome();
            return new TreeResult(setup, List.of(timed(CheckEngine.JAVA, outcome, List.of(), start)), Optional.empty());
        }
        Binding binding = Binding.of((TokenModel) setup.model());
        SpecCheck spec = new SpecCheck(new Tlc(specs, tlcJar, limits, progress.of(setup, CheckEngine.TLC)), binding);
        if (engine == CheckEngine.TLC) {
            long start = System.nanoTime();
            Outcome outcome = spec.check(binding.checks());
            return new TreeResult(setup, List.of(timed(CheckEngine.TLC, outcome, List.of(), start)), Optional.empty());
        }
        // The explorer goes first: it is the faster, so its verdicts stand even if TLC runs out of time.
        long start = System.nanoTime();
        Exploration code = explore(setup, binding.model());
        EngineRun java = timed(CheckEngine.JAVA, code.outcome(), List.of(), start);

        start = System.nanoTime();
        Checks checks = binding.checks();
        SpecCheck.Dumped dumped = spec.dump(tlcSafetyOnly ? checks.withLiveness(List.of()) : checks);
        EngineRun tlc = timed(CheckEngine.TLC, dumped.outcome(), tlcSafetyOnly ? checks.liveness() : List.of(), start);
        return new TreeResult(setup, List.of(tlc, java), Optional.of(compare(binding, dumped, code)));
    }

    private Model model(Setup setup) {
        Algorithm algorithm = Algorithm.named(setup.algorithm()).orElseThrow();
        if (algorithm == Algorithm.RAYMOND) {
            return setup.model();
        }
        Protocol<?, ?> rival = algorithm.protocol(setup.tree().tree(), setup.rules());
        return new NetworkModel<>(Bounded.of(rival, requests), rival.needsFifo() && !setup.reorder(), false);
    }

    private Exploration explore(Setup setup, Model model) {
        return Explorer.explore(model, model.properties(), limits, progress.of(setup, CheckEngine.JAVA));
    }

    private Comparison compare(Binding binding, SpecCheck.Dumped spec, Exploration code) {
        if (spec.graph().isEmpty() || code.graph().isEmpty()) {
            return new Comparison.NotCompared(
                    (spec.graph().isEmpty() ? "TLC" : "the explorer") + " did not finish its graph");
        }
        try {
            return GraphComparison.compare(
                            binding, spec.graph().get(), code.graph().get(), limits)
                    .<Comparison>map(Comparison.Different::new)
                    .orElseGet(Comparison.Equal::new);
        } catch (Inconclusive e) {
            return new Comparison.NotCompared(e.reason());
        }
    }

    private static EngineRun timed(CheckEngine engine, Outcome outcome, List<String> skipped, long start) {
        return new EngineRun(engine, outcome, skipped, (System.nanoTime() - start) / 1e9);
    }
}
