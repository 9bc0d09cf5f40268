package dev.raymond.proof;

import static org.assertj.core.api.Assertions.assertThat;

import dev.raymond.check.model.Model;
import dev.raymond.check.model.RaymondModel;
import dev.raymond.check.model.ResyncModel;
import dev.raymond.core.Rules;
import dev.raymond.core.Tree;
import dev.raymond.evidence.Models;
import dev.raymond.planted.Patch;
import dev.raymond.planted.PatchedCode;
import dev.raymond.proof.Tie.Differ;
import dev.raymond.proof.Tie.Kind;
import dev.raymond.proof.Tie.Result;
import dev.raymond.proof.Tie.Same;
import dev.raymond.recovery.FencingModel;
import dev.raymond.tree.Trees;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The functions that the theorems are about and the Java core have the same transition graphs. */
@Tag("proof")
class TieTest {
    private static final String SAME = "same graph as the Java core";

    private static CoqSteps coq;

    @BeforeAll
    static void extract(@TempDir Path directory) throws Exception {
        coq = CoqSteps.build(directory);
    }

    @Test
    void everyShapeUpToFiveNodes() throws Exception {
        assertSame(
                "Spec.v, Raymond: every shape up to 5 nodes, all options",
                Trees.shapes(5).stream()
                        .flatMap(tree -> options((rules, cancel) -> new RaymondModel(tree, rules, cancel))));
    }

    @Test
    void everyRootUpToFourNodes() throws Exception {
        assertSame(
                "Spec.v, Raymond: every shape up to 4 nodes, every root, all options",
                everyRoot(4).flatMap(tree -> options((rules, cancel) -> new RaymondModel(tree, rules, cancel))));
    }

    @Test
    void threeNodesWithTwoFaults() throws Exception {
        assertSame(
                "Spec.v, Resync: up to 3 nodes, every root, all options, 2 faults",
                everyRoot(3).flatMap(tree -> options((rules, cancel) -> new ResyncModel(tree, rules, cancel, 2))));
    }

    @Test
    void fourNodesWithOneFault() throws Exception {
        assertSame(
                "Spec.v, Resync: every rooted shape up to 4 nodes, no options, 1 fault",
                Trees.rootedShapes(4).stream().map(tree -> new ResyncModel(tree, Rules.STANDARD, false, 1)));
    }

    @Test
    void fencingNumbers() throws Exception {
        assertSame(
                "Spec.v, Fencing: 2 nodes with up to 2 faults and numbers up to 4, 3 nodes without faults",
                Stream.of(
                        new FencingModel(faultyLine(2, 2), 1, 2, false),
                        new FencingModel(faultyLine(2, 1), 2, 4, false),
                        new FencingModel(faultyLine(2, 1), 1, 1, true),
                        new FencingModel(faultyLine(3, 0), 1, 1, false)));
    }

    @Test
    void comparesTheWholeGraph() throws Exception {
        // The counts that TLC gives for Raymond.tla.
        assertThat(coq.compare(line(5))).isEqualTo(new Same(3692, 12494));
    }

    @Test
    void catchesChangesToTheCoqSide(@TempDir Path directory) throws Exception {
        // One build holds three changes: greedy is ignored, both ends follow rule 5, stamps are ignored.
        CoqSteps changed = CoqSteps.build(
                directory,
                new Patch(CoqSteps.SPEC, "then n :: queue s else", "then queue s ++ [n] else"),
                new Patch(CoqSteps.SPEC, "negb mine && Child m n", "negb mine"),
                new Patch(CoqSteps.SPEC, "max (high f) stamp", "max (high f) (0 * stamp)"));

        assertThat(changed.compare(line(3))).isInstanceOf(Same.class);
        assertStateDiffersAfter(
                "request", changed.compare(new RaymondModel(Trees.line(3), new Rules(true, false), false)));
        assertStateDiffersAfter("deliver yours 0 1", changed.compare(faultyLine(3, 1)));
        assertStateDiffersAfter("deliver privilege", changed.compare(fencedPair()));
    }

    @Test
    void catchesChangesToTheJavaSide() {
        CoqSteps steps = coq;
        PatchedCode lifo = PatchedCode.with(Patch.core("Rules", "t.queue().append(from)", "t.queue().prepend(from)"));
        PatchedCode keepsAsked = PatchedCode.with(Patch.core("Resync", "s.asked() && s.holder() != m", "s.asked()"));
        PatchedCode deaf = PatchedCode.with(Patch.core("Fence", "Math.max(high, stamp)", "high"));

        assertStateDiffersAfter("deliver privilege", deaf.call(() -> steps.compare(fencedPair())));
        assertStateDiffersAfter("deliver request", lifo.call(() -> steps.compare(line(3))));
        assertStateDiffersAfter("notice", keepsAsked.call(() -> steps.compare(faultyLine(3, 1))));
    }

    @Test
    void catchesAnActionThatOneSideLacks() throws Exception {
        Model cancelling = new RaymondModel(Trees.line(2), Rules.STANDARD, true);

        assertThat(coq.compare(line(2), Notation.arguments(cancelling)))
                .isEqualTo(new Differ(Kind.ACTION_ONLY_IN_COQ, List.of("request 1"), "cancel 1"));
        assertThat(coq.compare(cancelling, Notation.arguments(line(2))))
                .isEqualTo(new Differ(Kind.ACTION_ONLY_IN_JAVA, List.of("request 1"), "cancel 1"));
    }

    @Test
    void refusesAGraphThatIsCutShort() {
        assertThat(Tie.compare(
                        line(1), List.of("[0 [] false false] []\trequest 0\t1").iterator()))
                .isEqualTo(new Differ(Kind.COQ_ENDS_EARLY, List.of("request 0"), "no line for state 1"));
    }

    private static void assertSame(String what, Stream<Model> models) throws Exception {
        List<Model> all = models.toList();
        long states = 0;
        long transitions = 0;
        for (Model model : all) {
            Result result = coq.compare(model);
            assertThat(result).as("%s: %s", Notation.arguments(model), result).isInstanceOf(Same.class);
            states += ((Same) result).states();
            transitions += ((Same) result).transitions();
        }
        assertThat(all).isNotEmpty();
        System.out.printf("%s: %d graphs, %d states, %d transitions%n", what, all.size(), states, transitions);
        Models.record(what, "Coq, extracted", states, SAME);
    }

    private static void assertStateDiffersAfter(String lastStep, Result result) {
        assertThat(result).isInstanceOfSatisfying(Differ.class, differ -> {
            assertThat(differ.kind()).isEqualTo(Kind.STATE);
            assertThat(differ.steps()).last().asString().startsWith(lastStep);
        });
    }

    private static Model line(int size) {
        return new RaymondModel(Trees.line(size), Rules.STANDARD, false);
    }

    private static ResyncModel faultyLine(int size, int faults) {
        return new ResyncModel(Trees.line(size), Rules.STANDARD, false, faults);
    }

    private static Model fencedPair() {
        return new FencingModel(faultyLine(2, 0), 2, 4, false);
    }

    private static Stream<Tree> everyRoot(int maxSize) {
        return Trees.shapes(maxSize).stream()
                .flatMap(tree -> IntStream.range(0, tree.size()).mapToObj(tree::rootedAt));
    }

    /** A model for each choice of greedy, piggyback and cancel. */
    private static Stream<Model> options(BiFunction<Rules, Boolean, Model> model) {
        return IntStream.range(0, 8)
                .mapToObj(bits -> model.apply(new Rules((bits & 1) != 0, (bits & 2) != 0), (bits & 4) != 0));
    }
}
