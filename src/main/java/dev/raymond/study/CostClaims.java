package dev.raymond.study;

import static dev.raymond.study.Experiments.loneCosts;
import static dev.raymond.study.Experiments.simulate;
import static dev.raymond.study.Experiments.within;
import static dev.raymond.text.Figures.fixed;

import dev.raymond.core.Message;
import dev.raymond.core.Raymond;
import dev.raymond.core.Rules;
import dev.raymond.core.Tree;
import dev.raymond.sim.Distribution;
import dev.raymond.sim.Load;
import dev.raymond.sim.Measurements;
import dev.raymond.sim.Workload;
import dev.raymond.study.Claim.Finding;
import dev.raymond.tree.Trees;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** What is said of the messages, delay and load of Raymond's algorithm. The simulator settles these. */
public final class CostClaims {
    private static final Tree FIGURE_7 = Tree.of(0, 0, 0, 0, 1, 1, 2, 2, 3, 3);
    private static final Tree LINE = Trees.line(16);
    private static final Tree BINARY = Trees.kary(2, 127);
    private static final Rules GREEDY = new Rules(true, false);
    private static final Workload LIGHT = Workload.of(Load.LIGHT, 50_000);
    private static final Workload SATURATED = Workload.of(Load.SATURATED, 50_000);

    private static final String EQUAL_STEPS = "about equal steps from N = 100 to 1,000, 10,000 and 100,000";
    private static final String GROWTH_TEST =
            " The last step may be up to 1.5 times the first; growth like √N would make it 10 times.";
    private static final String BOTTLENECK = "the root handles at least 3 times the messages of the mean node";

    private CostClaims() {}

    public static List<Claim> all() {
        return List.of(
                new Claim(
                        "worst-case",
                        "A lone request costs at most 2D messages, D the diameter; 2(N-1) on a line (§5)",
                        "the dearest entry costs 2D; 30 on `line:16`",
                        "Light load: 2,000 entries on every shape of up to 8 nodes, 10,000 on `line:16`. Exact.",
                        CostClaims::worstCase),
                new Claim(
                        "line",
                        "A line under light load costs about 2N/3 (§5)",
                        "10.67 on `line:16`; exactly 2(N²-1)/3N = 10.625, or 2(N+1)/3 = 11.33 without the holder",
                        "Light load, 50,000 entries. The second figure counts only the entries that follow another"
                                + " node's. Within 1% of all three.",
                        CostClaims::line),
                new Claim(
                        "logarithmic",
                        "Radiating stars and balanced trees cost O(log N) messages (§5)",
                        EQUAL_STEPS,
                        "Light load, 10,000 entries a run." + GROWTH_TEST,
                        CostClaims::logarithmic),
                new Claim(
                        "diameter-attachment",
                        "Random trees have diameter O(log N) (§5), if each node picks an earlier one as its parent",
                        EQUAL_STEPS,
                        "Mean diameter of `random:N:SEED` for the seeds 1 to 20." + GROWTH_TEST,
                        () -> diameters(Trees::random)),
                new Claim(
                        "diameter-uniform",
                        "Random trees have diameter O(log N) (§5), if all labelled trees are equally likely",
                        EQUAL_STEPS,
                        "Mean diameter of `uniform:N:SEED` for the seeds 1 to 20." + GROWTH_TEST,
                        () -> diameters(Trees::uniform)),
                new Claim(
                        "saturation",
                        "Saturation costs 4(N-1)/N messages an entry on any tree (§5.1)",
                        "3.6 on Figure 7; 3.75 on `line:16`",
                        "Saturated: 50,000 entries on those two, 5,000 on every shape of 2 to 8 nodes. Within 1%."
                                + " The figure for exponential delays does not enter the verdict.",
                        CostClaims::saturation),
                new Claim(
                        "piggyback",
                        "Piggybacking saves 2/3 of the REQUESTs on Figure 7, and nearly all on a line (§6.1)",
                        "0.667 on Figure 7; 14/15 = 0.933 on `line:16`",
                        "Saturated, 50,000 entries: the REQUESTs sent on their own, with and without. Within 1%.",
                        CostClaims::piggyback),
                new Claim(
                        "greedy-share",
                        "Greedy and saturated, the inner nodes of Figure 7 enter three times as often as the leaves"
                                + " (§6.2)",
                        "3 times, at 2 messages an entry",
                        "Saturated, 50,000 entries. Within 1%.",
                        CostClaims::greedyShare),
                new Claim(
                        "delay-log",
                        "Synchronisation delay is about T·log(N)/2 (teaching notes)",
                        "3.49 T on `kary:2:127`, with the logarithm to base 2",
                        "Pairs, 10,000 entries. Within 25%.",
                        CostClaims::delayOfPairs),
                new Claim(
                        "delay-heavy",
                        "Under heavy load the synchronisation delay is T (teaching notes)",
                        "1 T",
                        "Saturated `kary:2:127`, 50,000 entries. Within 5%.",
                        () -> delaySaturated(Rules.STANDARD)),
                new Claim(
                        "delay-heavy-greedy",
                        "Under heavy load the synchronisation delay of the greedy variant is T",
                        "1 T",
                        "Saturated `kary:2:127`, 50,000 entries. Within 5%.",
                        () -> delaySaturated(GREEDY)),
                new Claim(
                        "root-light",
                        "The root is a bottleneck (teaching notes), under light load",
                        BOTTLENECK,
                        "Light load on `kary:2:127`, 50,000 entries: messages sent and received.",
                        () -> bottleneck(LIGHT)),
                new Claim(
                        "root-saturated",
                        "The root is a bottleneck (teaching notes), under heavy load",
                        BOTTLENECK,
                        "Saturated `kary:2:127`, 50,000 entries: messages sent and received.",
                        () -> bottleneck(SATURATED)));
    }

    private static Finding worstCase() {
        List<Tree> shapes = Trees.shapes(8);
        long exact = shapes.stream()
                .filter(tree -> loneCosts(standard(tree), 2_000).last() == 2 * tree.diameter())
                .count();
        int onLine = loneCosts(standard(LINE), 10_000).last();
        return Finding.of(
                exact == shapes.size() && onLine == 2 * (LINE.size() - 1),
                "2D on " + exact + " of " + shapes.size() + " shapes; " + onLine + " on `line:16`");
    }

    private static Finding line() {
        Measurements run = simulate(standard(LINE), LIGHT);
        double n = LINE.size();
        double cost = run.messagesPerEntry();
        double ofOthers = (double) run.messages() / (double) run.handOffs();
        return Finding.of(
                within(1, cost, 2 * n / 3)
                        && within(1, cost, 2 * (n * n - 1) / (3 * n))
                        && within(1, ofOthers, 2 * (n + 1) / 3),
                fixed(cost) + ", or " + fixed(ofOthers) + " without the holder");
    }

    private static Finding logarithmic() {
        Workload workload = Workload.of(Load.LIGHT, 10_000);
        Finding radiating =
                growth(n -> simulate(standard(Trees.radiating(4, n)), workload).messagesPerEntry());
        Finding balanced =
                growth(n -> simulate(standard(Trees.kary(2, n)), workload).messagesPerEntry());
        return Finding.of(
                radiating.holds() && balanced.holds(),
                radiating.measured() + " on `radiating:4:N`; " + balanced.measured() + " on `kary:2:N`");
    }

    private static Finding diameters(BiFunction<Integer, Long, Tree> generator) {
        return growth(n -> LongStream.rangeClosed(1, 20)
                .map(seed -> generator.apply(n, seed).diameter())
                .average()
                .orElseThrow());
    }

    /** Holds if the figure grows like a logarithm. */
    private static Finding growth(IntToDoubleFunction figure) {
        double[] y =
                IntStream.of(100, 1_000, 10_000, 100_000).mapToDouble(figure).toArray();
        return Finding.of(
                y[3] - y[2] <= 1.5 * (y[1] - y[0]),
                Arrays.stream(y).mapToObj(value -> fixed(value, 1)).collect(Collectors.joining(", ")));
    }

    private static Finding saturation() {
        double figure = simulate(standard(FIGURE_7), SATURATED).messagesPerEntry();
        double line = simulate(standard(LINE), SATURATED).messagesPerEntry();
        List<Tree> shapes =
                Trees.shapes(8).stream().filter(tree -> tree.size() > 1).toList();
        long close = shapes.stream()
                .filter(tree -> fitsSaturation(
                        tree,
                        simulate(standard(tree), Workload.of(Load.SATURATED, 5_000))
                                .messagesPerEntry()))
                .count();
        double varying = simulate(standard(FIGURE_7), SATURATED.withDelay(Distribution.EXPONENTIAL))
                .messagesPerEntry();
        return Finding.of(
                fitsSaturation(FIGURE_7, figure) && fitsSaturation(LINE, line) && close == shapes.size(),
                fixed(figure) + "; " + fixed(line) + "; as predicted on " + close + " of " + shapes.size()
                        + " shapes. With exponential delays, " + fixed(varying) + " on Figure 7");
    }

    private static boolean fitsSaturation(Tree tree, double cost) {
        return within(1, cost, 4.0 * (tree.size() - 1) / tree.size());
    }

    private static Finding piggyback() {
        double figure = requestsSaved(FIGURE_7);
        double line = requestsSaved(LINE);
        return Finding.of(
                within(1, figure, 2.0 / 3) && within(1, line, 14.0 / 15), fixed(figure, 3) + "; " + fixed(line, 3));
    }

    private static double requestsSaved(Tree tree) {
        return 1 - requestsSent(new Raymond(tree, new Rules(false, true))) / requestsSent(standard(tree));
    }

    private static double requestsSent(Raymond protocol) {
        long[] requests = {0};
        simulate(
                protocol,
                SATURATED,
                (node, step, entered) ->
                        step.sends().forEach(send -> requests[0] += send.message() == Message.REQUEST ? 1 : 0));
        return (double) requests[0];
    }

    private static Finding greedyShare() {
        Measurements run = simulate(new Raymond(FIGURE_7, GREEDY), SATURATED);
        IntToDoubleFunction entries = n -> (double) run.entries(n);
        double ratio = meanAtDegree(FIGURE_7, 3, entries) / meanAtDegree(FIGURE_7, 1, entries);
        return Finding.of(
                within(1, ratio, 3) && within(1, run.messagesPerEntry(), 2),
                fixed(ratio) + " times, at " + fixed(run.messagesPerEntry()));
    }

    private static Finding delayOfPairs() {
        double delay = Comparison.delay(
                simulate(standard(BINARY), Workload.of(Load.PAIRS, 10_000).handingOver(BINARY.diameter())));
        int size = BINARY.size();
        double distance = IntStream.range(0, size)
                        .flatMap(n -> Arrays.stream(BINARY.distances(n)))
                        .sum()
                / (size * (size - 1.0));
        return Finding.of(
                within(25, delay, Math.log(size) / Math.log(2) / 2),
                fixed(delay) + " T. The token crosses the tree, and two nodes are on average " + fixed(distance)
                        + " edges apart");
    }

    private static Finding delaySaturated(Rules rules) {
        double delay = Comparison.delay(simulate(new Raymond(BINARY, rules), SATURATED));
        return Finding.of(within(5, delay, 1), fixed(delay) + " T");
    }

    private static Finding bottleneck(Workload workload) {
        Measurements run = simulate(standard(BINARY), workload);
        double mean = 2 * run.messagesPerEntry() / BINARY.size();
        IntToDoubleFunction share = n -> run.traffic(n) / mean;
        double root = share.applyAsDouble(BINARY.root());
        return Finding.of(
                root >= 3,
                fixed(root) + " times at the root, of degree 2; " + fixed(meanAtDegree(BINARY, 1, share))
                        + " at degree 1, " + fixed(meanAtDegree(BINARY, 3, share)) + " at degree 3; "
                        + fixed(share.applyAsDouble(run.busiest())) + " at the busiest node");
    }

    private static double meanAtDegree(Tree tree, int degree, IntToDoubleFunction figure) {
        return IntStream.range(0, tree.size())
                .filter(n -> tree.degree(n) == degree)
                .mapToDouble(figure)
                .average()
                .orElseThrow();
    }

    private static Raymond standard(Tree tree) {
        return new Raymond(tree, Rules.STANDARD);
    }
}
