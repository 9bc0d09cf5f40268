package dev.raymond.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.raymond.core.Tree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** {@code Assumed} of {@code JavaSpec.v}: all that the theorems take on trust of {@link Tree}. */
@Tag("proof")
class TreeAssumptionTest {
    private static final int MILLION = 1_000_000;
    private static final long SEED = Long.getLong("seed", 1989);

    private final Random random = new Random(SEED);

    @Test
    void ofAllArraysUpToSixNodesJustTheTreesAreAcceptedAndAnswerAsAssumed() {
        int trees = 0;
        for (int size = 1; size <= 6; size++) {
            for (int code = 0; code < Math.pow(size, size); code++) {
                int[] parents = new int[size];
                for (int n = 0, rest = code; n < size; n++, rest /= size) {
                    parents[n] = rest % size;
                }
                if (isTree(parents)) {
                    assertThat(difference(parents, Tree.of(parents)))
                            .as(Arrays.toString(parents))
                            .isEmpty();
                    trees++;
                } else {
                    assertThatIllegalArgumentException().isThrownBy(() -> Tree.of(parents));
                }
            }
        }
        // Cayley: there are n^(n - 1) rooted trees on n nodes.
        assertThat(trees).isEqualTo(1 + 2 + 9 + 64 + 625 + 7776);
    }

    @Test
    void largeTreesAnswerAsAssumedHoweverTheyAreNumberedAndRooted() {
        List<IntUnaryOperator> shapes = List.of(n -> n - 1, n -> 0, n -> (n - 1) / 3, random::nextInt);
        for (int size : new int[] {300, 4096, MILLION}) {
            for (IntUnaryOperator shape : shapes) {
                int[] parents = shuffled(size, shape);
                Tree tree = Tree.of(parents);
                assertThat(difference(parents, tree)).as("seed %d", SEED).isEmpty();

                int root = random.nextInt(size);
                assertThat(difference(rerooted(parents, root), tree.rootedAt(root)))
                        .as("seed %d", SEED)
                        .isEmpty();
            }
        }
    }

    @Test
    void oneWrongAnswerInAMillionIsFound() {
        int[] parents = new int[MILLION];
        Tree star = Tree.of(parents);
        parents[MILLION - 1] = 1;

        assertThat(difference(parents, star)).hasValue("the children of 0");
    }

    /** {@code IsTree} of {@code Spec.v}. */
    private static boolean isTree(int[] parents) {
        int[] far = IntStream.range(0, parents.length).toArray();
        for (int k = 0; k < parents.length; k++) {
            Arrays.setAll(far, n -> parents[far[n]]);
        }
        return parents[far[0]] == far[0] && Arrays.stream(far).allMatch(n -> n == far[0]);
    }

    private static int[] rerooted(int[] parents, int root) {
        int[] turned = parents.clone();
        turned[root] = root;
        IntStream.iterate(root, n -> parents[n] != n, n -> parents[n]).forEach(n -> turned[parents[n]] = n);
        return turned;
    }

    private int[] shuffled(int size, IntUnaryOperator parent) {
        List<Integer> names = new ArrayList<>(IntStream.range(0, size).boxed().toList());
        Collections.shuffle(names, random);
        int[] parents = new int[size];
        for (int n = 0; n < size; n++) {
            parents[names.get(n)] = names.get(n == 0 ? 0 : parent.applyAsInt(n));
        }
        return parents;
    }

    /** Asks about every pair of up to 4,096 nodes; of more, about each edge and one random pair for each node. */
    private Optional<String> difference(int[] parents, Tree tree) {
        int size = parents.length;
        if (tree.size() != size) {
            return Optional.of("the size");
        }
        List<List<Integer>> children = new ArrayList<>(size);
        IntStream.range(0, size).forEach(n -> children.add(new ArrayList<>()));
        IntStream.range(0, size)
                .filter(n -> parents[n] != n)
                .forEach(n -> children.get(parents[n]).add(n));
        for (int n = 0; n < size; n++) {
            if (tree.parent(n) != parents[n]) {
                return Optional.of("the parent of " + n);
            }
            if (!tree.children(n).equals(children.get(n))) {
                return Optional.of("the children of " + n);
            }
            int[] others =
                    size <= 4096 ? IntStream.range(0, size).toArray() : new int[] {n, parents[n], random.nextInt(size)};
            for (int m : others) {
                boolean link = m != n && (parents[n] == m || parents[m] == n);
                if (tree.adjacent(n, m) != link || tree.adjacent(m, n) != link) {
                    return Optional.of("whether " + n + " and " + m + " are adjacent");
                }
            }
        }
        return Optional.empty();
    }
}
