package dev.raymond.baseline;

import static dev.raymond.check.model.Property.DEADLOCK_FREEDOM;
import static dev.raymond.check.model.Property.MUTUAL_EXCLUSION;
import static org.assertj.core.api.Assertions.assertThat;

import dev.raymond.check.Outcome;
import dev.raymond.check.Verdict;
import dev.raymond.check.explore.Explorer;
import dev.raymond.check.model.NetworkModel;
import dev.raymond.core.Protocol;
import dev.raymond.core.Rules;
import dev.raymond.evidence.Models;
import dev.raymond.scenario.Judge;
import dev.raymond.scenario.Playback;
import dev.raymond.scenario.Scenario;
import dev.raymond.scenario.ScenarioReader;
import dev.raymond.tree.Trees;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every state of each rival, within a bound on requests. The counts are pinned, so that no model shrinks unseen. */
class RivalExplorationTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            CENTRAL,            3, 2,  1505,   3390
            LAMPORT,            2, 3,  3598,   6408
            RICART_AGRAWALA,    3, 1,  2822,   9005
            ROUCAIROL_CARVALHO, 3, 1,  2874,   9065
            MAEKAWA,            3, 2,  9521,  22901
            SUZUKI_KASAMI,      3, 1,   725,   2077
            """)
    void isSafeAndLive(Algorithm rival, int nodes, int requests, long states, long transitions) {
        Outcome outcome = explore(rival, nodes, requests, false);
        assertThat(outcome.verdicts()).hasSize(3).allMatch(verdict -> verdict.status() == Verdict.Status.HOLDS);
        assertThat(outcome.states()).isEqualTo(states);
        assertThat(outcome.transitions()).isEqualTo(transitions);
        record(rival, nodes, requests, false, outcome, "exclusion, deadlock-freedom and starvation-freedom hold");
    }

    @Tag("exhaustive")
    @ParameterizedTest
    @CsvSource(textBlock = """
            LAMPORT,            3, 1, 111430, 317425
            RICART_AGRAWALA,    3, 2,  37229, 125212
            ROUCAIROL_CARVALHO, 3, 2,  19831,  57863
            MAEKAWA,            4, 1, 236355, 898461
            SUZUKI_KASAMI,      3, 2,  58933, 259100
            """)
    void isSafeAndLiveWithinLargerBounds(Algorithm rival, int nodes, int requests, long states, long transitions) {
        isSafeAndLive(rival, nodes, requests, states, transitions);
    }

    @Test
    void basicMaekawaIsSafeButDeadlocks() {
        Outcome outcome = explore(Algorithm.MAEKAWA_BASIC, 3, 2, false);
        assertThat(outcome.states()).isEqualTo(5124);
        assertThat(outcome.verdict(MUTUAL_EXCLUSION).status()).isEqualTo(Verdict.Status.HOLDS);
        assertIsScenario(outcome.verdict(DEADLOCK_FREEDOM), "maekawa-basic-deadlock");
        record(Algorithm.MAEKAWA_BASIC, 3, 2, false, outcome, "exclusion holds; deadlocks, as it must");
    }

    @Test
    void lamportIsUnsafeWithoutFifo() {
        Outcome outcome = explore(Algorithm.LAMPORT, 3, 1, true);
        assertIsScenario(outcome.verdict(MUTUAL_EXCLUSION), "lamport-without-fifo");
        record(Algorithm.LAMPORT, 3, 1, true, outcome, "exclusion fails, as it must");
    }

    private static void record(
            Algorithm rival, int nodes, int requests, boolean reorder, Outcome outcome, String result) {
        String model = rival.label() + ", " + nodes + " nodes, requests a node: " + requests;
        Models.record(model + (reorder ? ", links that reorder" : ""), "explorer", outcome.states(), result);
    }

    private static Outcome explore(Algorithm rival, int nodes, int requests, boolean reorder) {
        Protocol<?, ?> protocol = Bounded.of(rival.protocol(Trees.line(nodes), Rules.STANDARD), requests);
        return Explorer.check(new NetworkModel<>(protocol, protocol.needsFifo() && !reorder, false));
    }

    /** The shipped scenario is the explorer's own counterexample, and replays as one. */
    private static void assertIsScenario(Verdict verdict, String name) {
        Scenario scenario = ScenarioReader.read(Path.of("verification/scenarios", name + ".scenario"));
        assertThat(verdict.counterexample()).contains(scenario.behaviour());
        assertThat(Judge.of(Playback.of(scenario)).violates(verdict.property())).isTrue();
    }
}
