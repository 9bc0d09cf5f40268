package dev.raymond.study;

import dev.raymond.check.Inconclusive;
import java.util.Locale;
import java.util.function.Supplier;

/**
 * Something that the literature says, and an experiment that settles it.
 *
 * @param id its name on the command line
 * @param predicted what the experiment shows if the claim is true
 * @param method the runs, their bounds, and the tolerance
 */
public record Claim(String id, String statement, String predicted, String method, Supplier<Finding> experiment) {
    public enum Verdict {
        /** The runs agree with it, as far as they go. */
        HOLDS,
        REFUTED,
        /** A run reached a limit or could not be made. */
        UNSETTLED
    }

    public record Finding(Verdict verdict, String measured) {
        public static Finding of(boolean holds, String measured) {
            return new Finding(holds ? Verdict.HOLDS : Verdict.REFUTED, measured);
        }

        boolean holds() {
            return verdict == Verdict.HOLDS;
        }
    }

    /** A claim after its experiment. */
    public record Result(Claim claim, Finding finding) {
        public String verdict() {
            return finding.verdict().name().toLowerCase(Locale.ROOT);
        }
    }

    public Result settle() {
        try {
            return new Result(this, experiment.get());
        } catch (Inconclusive e) {
            return new Result(this, new Finding(Verdict.UNSETTLED, "nothing, as " + e.reason()));
        }
    }
}
