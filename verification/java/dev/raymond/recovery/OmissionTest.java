package dev.raymond.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.raymond.check.equivalence.Binding;
import dev.raymond.check.model.Property;
import dev.raymond.check.model.ResyncModel;
import dev.raymond.check.tlc.Specs;
import dev.raymond.check.tlc.Tlc;
import dev.raymond.check.tlc.TlcResult;
import dev.raymond.check.tlc.TlcResult.End;
import dev.raymond.core.Rules;
import dev.raymond.core.Tree;
import dev.raymond.evidence.Models;
import dev.raymond.planted.Patch;
import dev.raymond.properties.Structure;
import dev.raymond.tree.Trees;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What goes wrong without each rule of resynchronisation. {@code docs/recovery.md} has the same table. */
class OmissionTest {
    private static final String EXCLUSION = Property.MUTUAL_EXCLUSION;
    private static final String STARVATION = Property.STARVATION_FREEDOM;

    /** The property fails on this model, and nothing does with fewer nodes, or as many nodes and fewer faults. */
    record Failing(Omission omission, String property, String parents, int faults) implements Serializable {
        ResyncModel model() {
            return new ResyncModel(Explored.tree(parents), Rules.STANDARD, false, faults);
        }
    }

    static List<Failing> failures() {
        return List.of(
                new Failing(Omission.DROPPING_FROM_THE_QUEUE, EXCLUSION, "0 0", 1),
                new Failing(Omission.CLEARING_ASKED, STARVATION, "0 0", 1),
                new Failing(Omission.FORGETTING_HEARD, STARVATION, "0 0", 1),
                new Failing(Omission.ANNOUNCING_ON_CONNECT, STARVATION, "0 0", 0),
                new Failing(Omission.ANNOUNCING_ON_LEARNING, STARVATION, "0 0", 0),
                new Failing(Omission.SILENCE_WHILE_UNKNOWN, EXCLUSION, "0 0 1", 2),
                new Failing(Omission.WAITING_TO_ASK, STARVATION, "0 0", 0),
                new Failing(Omission.FOLLOWING_A_CHILD, EXCLUSION, "0 0", 1),
                new Failing(Omission.WAITING_FOR_THE_CHILDREN, EXCLUSION, "0 0", 1),
                new Failing(Omission.WAITING_FOR_EVERY_CHILD, EXCLUSION, "0 0 0", 1),
                new Failing(Omission.DEDUCING, STARVATION, "0 0", 0),
                new Failing(Omission.REPLACING_THE_TOKEN, STARVATION, "0 0", 1),
                new Failing(Omission.LEAVING_IT_TO_THE_PARENT, EXCLUSION, "0 0", 1));
    }

    @Test
    void everyOmissionHasAVerdict() {
        Set<Omission> covered = EnumSet.of(Omission.WAITING_TO_HEAR, Omission.FOLLOWING_THE_PARENT);
        failures().forEach(failing -> covered.add(failing.omission()));

        assertThat(covered).containsExactly(Omission.values());
    }

    /** Tells of a patch that an edit has outdated, without the cost of the runs below. */
    @ParameterizedTest
    @EnumSource
    void bothPatchesStillApply(Omission omission) {
        Patch patch = omission.codePatch();

        assertThat(omission.specs().read("Resync.tla")).isNotEqualTo(Specs.BUNDLED.read("Resync.tla"));
        assertThat(Patch.patched(patch.file(), List.of(patch))).isNotEqualTo(Patch.patched(patch.file(), List.of()));
    }

    @Tag("exhaustive")
    @ParameterizedTest
    @MethodSource("failures")
    void theSpecFails(Failing failing) {
        boolean safety = failing.property().equals(EXCLUSION);
        TlcResult result = tlc(
                failing.omission().specs(),
                failing.model(),
                (safety ? "INVARIANT " : "PROPERTY ") + failing.property());

        assertThat(result.end()).as("%s", result).isEqualTo(safety ? End.INVARIANT_VIOLATED : End.LIVENESS_VIOLATED);
        Models.record(
                "Resync without " + failing.omission().words() + ", "
                        + Explored.describe(failing.parents(), failing.faults(), false),
                "TLC",
                result.states(),
                failing.property() + " fails, as it must");
    }

    @Tag("exhaustive")
    @ParameterizedTest
    @MethodSource("failures")
    void theCodeFailsThereAndOnNoSmallerModel(Failing failing) {
        int size = failing.model().size();
        long states = failing.omission().code().call(() -> {
            assertThat(Explored.counterexample(failing.model(), failing.property()))
                    .isNotEmpty();
            long sum = 0;
            for (Tree tree : Trees.rootedShapes(size)) {
                int faults = tree.size() < size ? 3 : failing.faults() - 1;
                if (faults >= 0) {
                    sum += Explored.states(new ResyncModel(tree, Rules.STANDARD, true, faults));
                }
            }
            return sum;
        });

        assertThat(states).isPositive();
    }

    /** {@link OutageTest} shows what following the parent is for. */
    @Tag("exhaustive")
    @ParameterizedTest
    @CsvSource({"WAITING_TO_HEAR, 115765", "FOLLOWING_THE_PARENT, 32402"})
    void theLockStillWorks(Omission omission, long expected) {
        long states = omission.code().call(() -> {
            long sum = 0;
            for (Tree tree : Trees.rootedShapes(3)) {
                ResyncModel model = new ResyncModel(tree, Rules.STANDARD, true, 2);
                List<Property> properties = new ArrayList<>(model.properties());
                if (omission == Omission.FOLLOWING_THE_PARENT) {
                    properties.addAll(Structure.clausesUnderFaults(model));
                }
                sum += Explored.states(model, properties);
            }
            return sum;
        });

        assertThat(states).isEqualTo(expected);
        Models.record(
                "Resync without " + omission.words() + ", every rooted tree of up to 3 nodes, faults 2, cancel",
                "explorer",
                states,
                "exclusion and liveness hold");
    }

    @Tag("exhaustive")
    @Test
    void withoutWaitingToHearANeighbourIsQueuedTwice() {
        List<String> steps = Omission.WAITING_TO_HEAR.code().call(() -> {
            ResyncModel model = new ResyncModel(Trees.line(2), Rules.STANDARD, false, 1);
            return Explored.counterexample(model, Explored.named(Structure.clauses(model), "NoDuplicates"));
        });

        assertThat(steps).last().asString().startsWith("deliver request");
    }

    @Tag("exhaustive")
    @Test
    void withoutWaitingToHearTheSpecLosesItsStructure() {
        ResyncModel model = new ResyncModel(Trees.line(2), Rules.STANDARD, false, 1);
        TlcResult result = tlc(Omission.WAITING_TO_HEAR.specs(), model, "INVARIANT Structure");

        assertThat(result.end()).as("%s", result).isEqualTo(End.INVARIANT_VIOLATED);
    }

    private static TlcResult tlc(Specs specs, ResyncModel model, String check) {
        String config = Binding.of(model).constants() + "SPECIFICATION Spec\nCHECK_DEADLOCK FALSE\n" + check;
        return Tlc.standard().with(specs).run("Resync", config);
    }
}
