package dev.raymond.equivalence;

import dev.raymond.check.Inconclusive;
import dev.raymond.check.Progress;
import dev.raymond.check.equivalence.Binding;
import dev.raymond.check.equivalence.Difference;
import dev.raymond.check.equivalence.GraphComparison;
import dev.raymond.check.equivalence.SpecCheck;
import dev.raymond.check.explore.Explorer;
import dev.raymond.check.model.Model;
import dev.raymond.check.tlc.Tlc;
import java.util.Optional;

/** Spec against code, with no property checked. */
public final class Graphs {
    private Graphs() {}

    /**
     * Builds both graphs and compares them. The explorer stops where the code breaks an invariant.
     *
     * @throws Inconclusive if a graph could not be built
     */
    public static Optional<Difference> compare(Tlc tlc, Binding binding) {
        SpecCheck.Dumped spec = new SpecCheck(tlc, binding).dump(Binding.Checks.NONE);
        Model model = binding.model();
        Explorer.Exploration code = Explorer.explore(model, model.properties(), tlc.limits(), Progress.SILENT);
        return GraphComparison.compare(
                binding,
                spec.graph()
                        .orElseThrow(() ->
                                new Inconclusive(spec.outcome().inconclusive().orElse(""))),
                code.graph()
                        .orElseThrow(() ->
                                new Inconclusive(code.outcome().inconclusive().orElse(""))),
                tlc.limits());
    }
}
