package dev.raymond.equivalence;

import dev.raymond.check.equivalence.Binding;
import dev.raymond.check.model.Action;
import dev.raymond.check.model.Run;
import dev.raymond.check.tlc.TlaReader;
import dev.raymond.check.tlc.Tlc;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.StringJoiner;

/**
 * A run of the Java core with every state in the spec's terms. It names its last state once more, because a prefix
 * of a behaviour is a behaviour, and a run cut short would pass otherwise.
 */
record RecordedRun(Binding binding, Map<String, String> first, List<Step> steps, Map<String, String> last) {
    record Step(Action action, Map<String, String> state) {}

    static RecordedRun random(Binding binding, long seed, int length) {
        Random random = new Random(seed);
        Run run = new Run(binding.model());
        Map<String, String> first = binding.state(run);
        List<Step> steps = new ArrayList<>();
        while (steps.size() < length) {
            List<Action> enabled = run.enabled();
            Action action = enabled.get(random.nextInt(enabled.size()));
            if (random.nextDouble() < weight(action)) {
                run.take(action);
                steps.add(new Step(action, binding.state(run)));
            }
        }
        return new RecordedRun(binding, first, steps, binding.state(run));
    }

    /** Every node can nearly always act of its own accord; unweighted, that would drown the messages. */
    private static double weight(Action action) {
        return switch (action.verb()) {
            case DELIVER, RELEASE, CONNECT, NOTICE -> 1;
            case REQUEST -> 0.1;
            case CANCEL -> 0.03;
            case BREAK, CRASH -> 0.003;
        };
    }

    Optional<TraceCheck.Rejection> validate() {
        Map<Action, String> actions = binding.actions();
        List<String> formulas = new ArrayList<>();
        Map<String, String> before = first;
        for (Step step : steps) {
            formulas.add(actions.get(step.action()) + " /\\ " + change(before, step.state()));
            before = step.state();
        }
        if (!steps.isEmpty()) {
            formulas.add(is(last) + " /\\ UNCHANGED vars");
        }
        return new TraceCheck(
                        binding.module(), binding.constants(), binding.checks().invariants())
                .validate(Tlc.standard(), is(first), formulas);
    }

    private static String is(Map<String, String> state) {
        StringJoiner formula = new StringJoiner(" /\\ ");
        state.forEach((variable, value) -> formula.add(variable + " = " + value));
        return formula.toString();
    }

    /** Fixes the whole next state, but spells out only what differs from the state before. */
    private static String change(Map<String, String> before, Map<String, String> after) {
        StringJoiner formula = new StringJoiner(" /\\ ");
        after.forEach((variable, value) -> {
            Map<String, String> old = TlaReader.parts(before.get(variable));
            StringJoiner changed = new StringJoiner(", ", "[" + variable + " EXCEPT ", "]").setEmptyValue(variable);
            TlaReader.parts(value).forEach((index, entry) -> {
                if (!entry.equals(old.get(index))) {
                    changed.add("![" + index + "] = " + entry);
                }
            });
            formula.add(variable + "' = " + (old.isEmpty() ? value : changed));
        });
        return formula.toString();
    }
}
