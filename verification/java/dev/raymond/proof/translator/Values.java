package dev.raymond.proof.translator;

import static java.util.stream.Collectors.joining;

import dev.raymond.core.Fifo;
import dev.raymond.core.Message;
import dev.raymond.core.Node;
import dev.raymond.core.Send;
import dev.raymond.core.Step;
import dev.raymond.core.Tree;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Random arguments for one call, and Java values as Coq terms. */
final class Values {
    private static final int SIZE = 1_000_000;
    private static final Tree TREE =
            Tree.of(IntStream.range(0, SIZE).map(n -> n == 0 ? 0 : (n - 1) / 3).toArray());

    /** The same tree in Coq. */
    static final String PRELUDE = """
            Definition is_node n := (0 <=? n) && (n <? %1$d).
            Definition parent n := if is_node n then Ok (Z.quot (n - 1) 3) else Throws.
            Definition tree := Jdk.Tree (Ok %1$d) parent
              (fun n => if is_node n then Ok (filter is_node [3 * n + 1; 3 * n + 2; 3 * n + 3]) else Throws)
              (fun a b => if a =? b then Ok false else p <- parent a; if p =? b then Ok true else q <- parent b; Ok (q =? a)).
            """.formatted(SIZE);

    private static final long[] EDGES = {
        0, 1, -1, 2, 127, 128, 32_768, SIZE, Integer.MAX_VALUE, Integer.MIN_VALUE, Long.MAX_VALUE, Long.MIN_VALUE
    };

    private record Except(int node) implements IntPredicate {
        @Override
        public boolean test(int m) {
            return m != node;
        }
    }

    private final Random random;

    /** Most numbers of a call are this node and its neighbours, so that they often coincide. */
    private final int centre;

    Values(Random random) {
        this.random = random;
        this.centre = random.nextInt(SIZE / 2);
    }

    Object of(Class<?> type) throws ReflectiveOperationException {
        if (type == int.class || type == Integer.class) {
            return number();
        } else if (type == long.class) {
            return random.nextInt(4) == 0 ? random.nextLong() : EDGES[random.nextInt(EDGES.length)];
        } else if (type == boolean.class) {
            return random.nextBoolean();
        } else if (type == int[].class) {
            return numbers().toArray();
        } else if (type == List.class) {
            return numbers().boxed().toList();
        } else if (type == Set.class) {
            return Set.copyOf(numbers().boxed().toList());
        } else if (type == IntPredicate.class) {
            return new Except(number());
        } else if (type == Tree.class) {
            return TREE;
        } else if (type == Fifo.class) {
            Fifo queue = Fifo.EMPTY;
            for (int m : numbers().toArray()) {
                queue = random.nextInt(4) == 0 ? queue.prepend(m) : queue.append(m);
            }
            return queue;
        } else if (type == Step.class) {
            return new Step<>(
                    of(Node.class),
                    numbers()
                            .limit(random.nextInt(2))
                            .mapToObj(m -> new Send<>(m, Message.PRIVILEGE))
                            .toList());
        } else if (type.isEnum()) {
            return type.getEnumConstants()[random.nextInt(type.getEnumConstants().length)];
        } else if (isLinked(type) && random.nextInt(4) == 0) {
            return null;
        }
        Constructor<?> constructor = type.getDeclaredConstructors()[0];
        constructor.setAccessible(true);
        return constructor.newInstance(of(constructor.getParameterTypes()));
    }

    Object[] of(Class<?>[] types) throws ReflectiveOperationException {
        Object[] values = new Object[types.length];
        for (int i = 0; i < types.length; i++) {
            values[i] = of(types[i]);
        }
        return values;
    }

    private int number() {
        return switch (random.nextInt(12)) {
            case 0 -> (int) EDGES[random.nextInt(EDGES.length)];
            case 1 -> random.nextInt();
            case 2 -> Node.UNKNOWN;
            case 3, 4 -> TREE.parent(centre);
            case 5, 6, 7 -> 3 * centre + 1 + random.nextInt(3);
            default -> centre;
        };
    }

    private IntStream numbers() {
        return IntStream.generate(this::number).limit(random.nextInt(300) == 0 ? 310 : random.nextInt(6));
    }

    static String term(Object value) throws IllegalAccessException {
        if (value == null) {
            return "None";
        } else if (value instanceof Number || value instanceof Boolean) {
            return "(" + value + ")";
        } else if (value instanceof int[] array) {
            return term(Arrays.stream(array).boxed().toList());
        } else if (value instanceof Set<?> set) {
            return "(Jdk.Rising " + term(set.stream().sorted().toList()) + ")";
        } else if (value instanceof List<?> list) {
            return terms(list).collect(joining("; ", "[", "]"));
        } else if (value instanceof Except except) {
            return "(fun m => Ok (negb (m =? " + term(except.node()) + ")))";
        } else if (value instanceof Tree) {
            return "tree";
        } else if (value instanceof Enum<?> constant) {
            return constant.getDeclaringClass().getSimpleName() + "'" + constant.name();
        }
        List<Object> fields = new ArrayList<>();
        for (Field field : value.getClass().getDeclaredFields()) {
            if (!Modifier.isStatic(field.getModifiers())) {
                field.setAccessible(true);
                fields.add(field.get(value));
            }
        }
        String object =
                terms(fields).collect(joining(" ", "(" + value.getClass().getSimpleName() + "'new ", ")"));
        return isLinked(value.getClass()) ? "(Some " + object + ")" : object;
    }

    static Stream<String> terms(List<?> values) throws IllegalAccessException {
        List<String> terms = new ArrayList<>();
        for (Object value : values) {
            terms.add(term(value));
        }
        return terms.stream();
    }

    private static boolean isLinked(Class<?> type) {
        return Arrays.stream(type.getDeclaredFields())
                .anyMatch(field -> field.getType() == type && !Modifier.isStatic(field.getModifiers()));
    }
}
