package dev.raymond.algorithm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.raymond.check.Limits;
import dev.raymond.check.Outcome;
import dev.raymond.check.Progress;
import dev.raymond.check.explore.Explorer;
import dev.raymond.check.explore.Graph;
import dev.raymond.check.model.Action;
import dev.raymond.check.model.RaymondModel;
import dev.raymond.check.model.ResyncModel;
import dev.raymond.check.model.State;
import dev.raymond.check.model.TokenModel;
import dev.raymond.core.Rules;
import dev.raymond.core.Tree;
import dev.raymond.tree.Trees;
import dev.raymond.vectors.TransitionTable;
import dev.raymond.vectors.VectorFile;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** In every run of the core's models, the public state machine refuses no event and does what the core does. */
class EmbeddedTest {
    static Stream<Rules> variants() {
        return Stream.of(Rules.STANDARD, new Rules(true, false), new Rules(false, true), new Rules(true, true));
    }

    @ParameterizedTest
    @MethodSource("variants")
    void onSmallTrees(Rules rules) {
        Trees.rootedShapes(4).forEach(tree -> assertAgrees(new RaymondModel(tree, rules, true)));
        Trees.rootedShapes(3).forEach(tree -> assertAgrees(new ResyncModel(tree, rules, true, 1)));
    }

    @Tag("exhaustive")
    @ParameterizedTest
    @MethodSource("variants")
    void onLargerTrees(Rules rules) {
        Trees.rootedShapes(5).forEach(tree -> assertAgrees(new RaymondModel(tree, rules, true)));
        Trees.rootedShapes(3).forEach(tree -> assertAgrees(new ResyncModel(tree, rules, true, 2)));
    }

    @Test
    void aRefusalIsCaught() {
        TokenModel core = new RaymondModel(Trees.line(3), new Rules(false, true), false);
        TokenModel plain = new RaymondModel(Trees.line(3), Rules.STANDARD, false);

        assertThat(complaint(new Embedded(core, n -> Embedded.create(n == 2 ? plain : core, n))))
                .contains("node 2 cannot receive PRIVILEGE_REQUEST");
    }

    @Test
    void aDifferenceIsCaught() {
        TokenModel core = new RaymondModel(Trees.line(3), Rules.STANDARD, false);
        TokenModel greedy = new RaymondModel(Trees.line(3), new Rules(true, false), false);

        assertThat(complaint(new Embedded(core, n -> Embedded.create(greedy, n))))
                .isEqualTo("expected [2, 1] but got [1, 2]");
    }

    @Test
    void theVectorsHaveJustTheStepsThatRunsTake() {
        VectorFile.kinds(2, false).forEach(EmbeddedTest::assertTableIsExact);
    }

    @Tag("exhaustive")
    @Test
    void soDoLargerVectors() {
        VectorFile.kinds(3, false).forEach(EmbeddedTest::assertTableIsExact);
    }

    /** The table's node is the centre of a star. A neighbour piggybacks more with a child, so each gets one in turn. */
    private static void assertTableIsExact(TransitionTable.Kind kind) {
        int size = kind.neighbours() + 1;
        Set<List<?>> taken = stepsAtCentre(Trees.star(size), kind);
        for (int m = 1; m < size && kind.rules().piggyback(); m++) {
            int[] parents = new int[size + 1];
            parents[size] = m;
            taken.addAll(stepsAtCentre(Tree.of(parents), kind));
        }
        Set<List<?>> listed = new HashSet<>();
        for (TransitionTable.Entry entry : TransitionTable.of(kind).entries()) {
            entry.rows().stream()
                    .map(TransitionTable.Row::input)
                    .forEach(input ->
                            listed.add(List.of(entry.state(), input.type().word(), input.peer(), input.message())));
        }
        assertThat(listed).as("%s", kind).isEqualTo(taken);
    }

    private static Set<List<?>> stepsAtCentre(Tree tree, TransitionTable.Kind kind) {
        Embedded model = new Embedded(new RaymondModel(tree.rootedAt(kind.parent()), kind.rules(), kind.cancel()));
        Graph graph = graph(model);
        Set<List<?>> taken = new HashSet<>();
        for (int id = 0; id < graph.states(); id++) {
            State state = graph.state(id);
            List<Action> actions = new ArrayList<>();
            model.enabled(state, TransitionTable.SELF, actions);
            for (Action action : actions) {
                int peer = action.peer() == Action.NOBODY ? TransitionTable.SELF : action.peer();
                taken.add(List.of(
                        model.node(state, TransitionTable.SELF), action.verb().word(), peer, action.detail()));
            }
        }
        return taken;
    }

    private static void assertAgrees(TokenModel core) {
        Embedded model = new Embedded(core);
        Outcome outcome = Explorer.check(model);
        assertThat(outcome.ok()).as(() -> core.tree() + ": " + complaint(model)).isTrue();
        assertThat(outcome.states()).isEqualTo(Explorer.check(core, List.of()).states());
    }

    private static String complaint(Embedded model) {
        Graph graph = graph(model);
        for (int state = 0; state < graph.states(); state++) {
            if (!model.complaint(graph.state(state)).isEmpty()) {
                return model.complaint(graph.state(state));
            }
        }
        return "";
    }

    private static Graph graph(Embedded model) {
        return Explorer.explore(model, model.properties(), Limits.standard(), Progress.SILENT)
                .graph()
                .orElseThrow();
    }
}
