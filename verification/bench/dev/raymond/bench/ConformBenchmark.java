package dev.raymond.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * {@code conform} with the Python example against {@code check --engine java}, as whole processes started through the
 * launcher in turn. It fails if a ratio of the medians misses its target. The argument is the number of rounds.
 */
public final class ConformBenchmark {
    private static final String EXAMPLE = " -- python3 examples/node.py";

    private ConformBenchmark() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        int rounds = args.length == 0 ? 5 : Integer.parseInt(args[0]);
        seconds("check line:2 --engine java"); // The launcher builds its jar now, and not while it is timed.
        boolean met = compare("conform line:9", "check line:9", 2, rounds);
        met &= compare("conform", "check line:7", 20, rounds);
        if (!met) {
            throw new IllegalStateException("a target is missed");
        }
    }

    private static boolean compare(String conform, String check, double target, int rounds)
            throws IOException, InterruptedException {
        List<Double> theirs = new ArrayList<>();
        List<Double> ours = new ArrayList<>();
        for (int i = 0; i < rounds; i++) {
            theirs.add(seconds(conform + EXAMPLE));
            ours.add(seconds(check + " --engine java"));
        }
        theirs.sort(null);
        ours.sort(null);
        double ratio = theirs.get(rounds / 2) / ours.get(rounds / 2);
        System.out.printf(
                Locale.ROOT,
                "%s: %s; %s: %s; ratio %.2f, target at most %.0f: %s%n",
                conform,
                spread(theirs),
                check,
                spread(ours),
                ratio,
                target,
                ratio <= target ? "met" : "MISSED");
        return ratio <= target;
    }

    private static String spread(List<Double> sorted) {
        int count = sorted.size();
        return String.format(
                Locale.ROOT,
                "%.2f s (median of %d, %.2f to %.2f)",
                sorted.get(count / 2),
                count,
                sorted.get(0),
                sorted.get(count - 1));
    }

    /** A run counts only if it passed. */
    private static double seconds(String line) throws IOException, InterruptedException {
        long start = System.nanoTime();
        int exit = new ProcessBuilder(("./raymond " + line).split(" "))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start()
                .waitFor();
        if (exit != 0) {
            throw new IllegalStateException("raymond " + line + " gave exit code " + exit);
        }
        return (System.nanoTime() - start) / 1e9;
    }
}
