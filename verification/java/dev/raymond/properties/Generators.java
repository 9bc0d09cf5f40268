package dev.raymond.properties;

import dev.raymond.core.Rules;
import dev.raymond.core.Tree;
import dev.raymond.properties.Schedule.Pace;
import dev.raymond.tree.Trees;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.RandomDistribution;

/** Random trees, rules and schedules. They shrink toward a short line, the plain rules and a short, even run. */
public final class Generators {
    private enum Family {
        LINE,
        STAR,
        BALANCED,
        UNIFORM,
        ATTACHED
    }

    private Generators() {}

    /** Lines, stars, balanced and random trees under any root. About half are small, as races are densest there. */
    public static Arbitrary<Tree> trees(int maxSize) {
        return Combinators.combine(sizes(maxSize), Arbitraries.of(Family.class), between(0, maxSize - 1), seeds())
                .as((size, family, root, seed) -> tree(family, size, seed).rootedAt(root % size))
                .withoutEdgeCases();
    }

    /** From 1 to {@code max}, which itself comes up in one of 20 draws. */
    public static Arbitrary<Integer> sizes(int max) {
        return between(0, 999)
                .map(draw -> draw < 500
                        ? 1 + draw * Math.min(max, 8) / 500
                        : (int) Math.min(max, Math.round(8 * Math.pow(Math.max(1, max / 8.0), (draw - 500) / 450.0))));
    }

    public static Arbitrary<Rules> rules() {
        return Combinators.combine(flags(), flags()).as(Rules::new).withoutEdgeCases();
    }

    public static Arbitrary<Boolean> flags() {
        return Arbitraries.of(false, true);
    }

    /** Every pace, loads from saturation to rare requests, and a busy part of up to {@code maxTicks}. */
    public static Arbitrary<Schedule> schedules(int maxTicks) {
        return Combinators.combine(
                        seeds(),
                        between(1, 12),
                        Arbitraries.of(Pace.class),
                        between(0, 999),
                        Arbitraries.of(0, 0, 3, 20, 150, 1000),
                        Arbitraries.of(3, 10, 40, 200),
                        Arbitraries.of(400, 100, 30, 5),
                        between(1, maxTicks))
                .as(Schedule::new)
                .withoutEdgeCases();
    }

    public static Arbitrary<Integer> between(int min, int max) {
        return Arbitraries.integers()
                .between(min, max)
                .withDistribution(RandomDistribution.uniform())
                .withoutEdgeCases();
    }

    /** A smaller seed is no simpler, so these do not shrink. */
    private static Arbitrary<Long> seeds() {
        return Arbitraries.randomValue(Random::nextLong);
    }

    private static Tree tree(Family family, int size, long seed) {
        return switch (family) {
            case LINE -> Trees.line(size);
            case STAR -> Trees.star(size);
            case BALANCED -> Trees.kary(2 + Math.floorMod(seed, 3), size);
            case UNIFORM -> Trees.uniform(size, seed);
            case ATTACHED -> Trees.random(size, seed);
        };
    }
}
