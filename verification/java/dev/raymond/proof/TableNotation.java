package dev.raymond.proof;

import dev.raymond.check.model.Inbox.Letter;
import dev.raymond.check.model.State;
import dev.raymond.core.LinkMessage;
import dev.raymond.core.LockTable.Snapshot;
import dev.raymond.core.Rules;
import dev.raymond.core.Tree;
import dev.raymond.recovery.LockTableModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Lock tables as {@code table.ml} writes them. */
final class TableNotation {
    private TableNotation() {}

    /** The arguments that make {@code table.ml} run the same tables. */
    static List<String> arguments(String mode, Tree tree, List<String> names, int faults, Rules rules) {
        String parents = IntStream.range(0, tree.size())
                .mapToObj(n -> Integer.toString(tree.parent(n)))
                .collect(Collectors.joining(","));
        List<String> words = new ArrayList<>(
                List.of(mode, parents, String.join(",", new TreeSet<>(names)), Integer.toString(faults)));
        if (rules.greedy()) {
            words.add("greedy");
        }
        if (rules.piggyback()) {
            words.add("piggyback");
        }
        return words;
    }

    static String text(LockTableModel model, State state) {
        List<String> tables = new ArrayList<>();
        List<String> flying = new ArrayList<>();
        for (int n = 0; n < model.size(); n++) {
            tables.add(text(model.table(state, n)));
            for (Letter<LinkMessage> letter : model.inbox(state, n).letters()) {
                flying.add(letter.label() + " " + letter.from() + " " + n);
            }
        }
        return tables + " " + flying + " " + model.faults(state);
    }

    static String text(Snapshot table) {
        return Notation.peer(table.rest()) + " " + entries(table.names(), Notation::node) + " "
                + entries(table.lists(), TreeSet::new) + " " + new TreeSet<>(table.ended());
    }

    private static <K, V> List<String> entries(Map<K, V> map, Function<V, ?> text) {
        List<String> entries = new ArrayList<>();
        new TreeMap<>(map).forEach((key, value) -> entries.add(key + "=" + text.apply(value)));
        return entries;
    }
}
