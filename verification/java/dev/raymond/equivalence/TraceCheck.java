package dev.raymond.equivalence;

import dev.raymond.check.Inconclusive;
import dev.raymond.check.tlc.Tlc;
import dev.raymond.check.tlc.TlcResult;
import dev.raymond.check.tlc.TlcResult.End;
import java.util.List;
import java.util.Optional;

/**
 * Has TLC decide whether a recorded run is a behaviour of a spec.
 *
 * @param module a module that defines {@code Init} and {@code vars}
 * @param constants the {@code CONSTANTS} section of its configuration
 * @param invariants what must also hold in every state of the run
 */
record TraceCheck(String module, String constants, List<String> invariants) {
    /**
     * Why a run is no behaviour of the spec.
     *
     * @param step the index of the step at fault, or -1 for the initial state
     */
    record Rejection(int step, String reason) {}

    /**
     * Checks a run.
     *
     * @param initial a formula that must hold in the spec's initial state
     * @param steps for each step, a formula on one line: an action of the spec, and what was recorded of the state
     *     after it
     * @throws Inconclusive if TLC fails or reaches a limit
     */
    Optional<Rejection> validate(Tlc tlc, String initial, List<String> steps) {
        if (steps.isEmpty()) {
            return Optional.of(new Rejection(-1, "the trace is empty"));
        }
        StringBuilder next = new StringBuilder();
        dispatch(steps, 0, steps.size(), next);
        String text = """
                ---- MODULE Trace ----
                EXTENDS %s
                VARIABLE traceStep
                TraceInit == Init /\\ traceStep = 0 /\\ (%s)
                TraceNext == traceStep < %d /\\ traceStep' = traceStep + 1 /\\
                %s
                ====
                """.formatted(module, initial, steps.size(), next);
        String config = constants + "\nINIT TraceInit\nNEXT TraceNext\nCHECK_DEADLOCK FALSE\n"
                + (invariants.isEmpty() ? "" : "INVARIANTS " + String.join(" ", invariants) + "\n");
        TlcResult result = tlc.with(tlc.specs().with("Trace.tla", text)).run("Trace", config);
        if (result.end() == End.INVARIANT_VIOLATED) {
            return Optional.of(
                    new Rejection(Math.max(-1, result.trace().size() - 2), result.detail() + " is violated"));
        }
        if (!result.ok()) {
            throw new Inconclusive(result.detail());
        }
        // The run is accepted just if TLC's search gets as deep as the run is long.
        int accepted = result.depth() - 1;
        if (result.states() == 0) {
            return Optional.of(new Rejection(-1, "the spec does not start in this state"));
        }
        return accepted == steps.size()
                ? Optional.empty()
                : Optional.of(new Rejection(accepted, "the spec allows no such step here"));
    }

    /** A binary search for the current step, so that each costs TLC little however long the run. */
    private static void dispatch(List<String> steps, int from, int to, StringBuilder out) {
        if (to - from == 1) {
            out.append("  (").append(steps.get(from)).append(")\n");
            return;
        }
        int middle = (from + to) >>> 1;
        out.append("  (IF traceStep < ").append(middle).append(" THEN\n");
        dispatch(steps, from, middle, out);
        out.append("  ELSE\n");
        dispatch(steps, middle, to, out);
        out.append("  )\n");
    }
}
