package dev.raymond.proof;

import dev.raymond.core.LinkMessage;
import dev.raymond.core.LinkMessage.EndOfList;
import dev.raymond.core.LinkMessage.Listed;
import dev.raymond.core.LinkMessage.Signal;
import dev.raymond.core.LockTable;
import dev.raymond.core.LockTable.Effects;
import dev.raymond.core.Message;
import dev.raymond.core.Node;
import dev.raymond.core.ProtocolViolation;
import dev.raymond.core.Resync;
import dev.raymond.core.Rules;
import dev.raymond.core.Tree;
import dev.raymond.recovery.LockTableModel;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.function.Consumer;

/** A random run of a {@link LockTable} at each node, with faults, that writes down every call and what came of it. */
final class TableRun {
    /** Both as {@code table.ml} writes them. The outcome is the effects, in order, and the table after the call. */
    record Call(String text, String outcome) implements Serializable {}

    private record Wire(int from, int to) {}

    private final Resync resync;
    private final Tree tree;
    private final List<String> names;
    private final Random random;
    private final LockTable[] tables;
    private final Map<Wire, Queue<LinkMessage>> wires = new HashMap<>();
    private final List<Call> calls = new ArrayList<>();

    /** What must happen some time. Each checks that it is still due. */
    private final List<Runnable> chores = new ArrayList<>();

    private TableRun(Resync resync, List<String> names, Random random) {
        this.resync = resync;
        this.tree = resync.tree();
        this.names = names;
        this.random = random;
        this.tables = new LockTable[tree.size()];
    }

    /** One step in {@code calm} is a fault, on average. */
    static List<Call> calls(Resync resync, List<String> names, int length, int calm, Random random) {
        TableRun run = new TableRun(resync, names, random);
        for (int n = 0; n < run.tree.size(); n++) {
            run.boot(n);
        }
        while (run.calls.size() < length) {
            run.step(calm);
        }
        return run.calls;
    }

    private void step(int calm) {
        // Most faults and users are where something has just happened, or a large tree would hardly meet them.
        String recent = calls.get(calls.size() - 1).text();
        int n = random.nextBoolean() ? random.nextInt(tree.size()) : Integer.parseInt(recent.split(" ", 2)[0]);
        int m = any(tree.neighbours(n));
        int dice = random.nextInt(100);
        if (random.nextInt(calm) == 0) {
            if (random.nextBoolean()) {
                boot(n);
            } else if (up(n, m)) {
                disconnect(n, m);
            }
        } else if (dice < 8) {
            tryAnyMessage(n, m);
        } else if (dice < 10) {
            tables[n].compact();
        } else if (dice < 20 || chores.isEmpty()) {
            use(n, names.get(random.nextInt(1 + random.nextInt(names.size()))));
        } else {
            Collections.swap(chores, random.nextInt(chores.size()), chores.size() - 1);
            chores.remove(chores.size() - 1).run();
        }
    }

    private void use(int n, String name) {
        Node node = tables[n].node(name);
        if (Rules.mayRequest(n, node)) {
            call(n, "request " + name, effects -> tables[n].request(name, effects));
        } else if (node.using()) {
            call(n, "release " + name, effects -> tables[n].release(name, effects));
        } else {
            call(n, "cancel " + name, effects -> tables[n].cancel(name, effects));
        }
    }

    private void boot(int n) {
        call(n, "boot", effects -> tables[n] = new LockTable(resync, n));
        tree.neighbours(n).forEach(m -> closed(n, m));
    }

    private void disconnect(int n, int m) {
        call(n, "disconnect " + m, effects -> tables[n].disconnect(m));
        closed(n, m);
    }

    private void closed(int n, int m) {
        chores.add(() -> {
            if (!up(n, m) && up(m, n)) {
                disconnect(m, n);
            } else if (!up(n, m)) {
                // What went to a closed end is lost.
                wire(n, m).clear();
                wire(m, n).clear();
                call(n, "connect " + m, effects -> tables[n].connect(m, effects));
                call(m, "connect " + n, effects -> tables[m].connect(n, effects));
            }
        });
    }

    private void deliver(int m, int n) {
        LinkMessage message = wire(m, n).poll();
        if (message != null && up(n, m)) {
            call(n, "receive " + m + " " + text(message), effects -> tables[n].receive(m, message, effects));
        }
    }

    /** Gives a copy of the table a message that is most likely not due. */
    private void tryAnyMessage(int n, int m) {
        List<String> stored = tables[n].names().keySet().stream().sorted().toList();
        String name = any(stored.isEmpty() || random.nextInt(4) == 0 ? names : stored);
        Signal signal = new Signal(name, any(List.of(Message.values())));
        LinkMessage message = any(List.of(new Listed(name), new EndOfList(), signal, signal, signal));
        LockTable copy = new LockTable(resync, n, tables[n].snapshot());
        String effects = effects(n, false, out -> copy.receive(m, message, out));
        note(n, "try " + m + " " + text(message), effects, copy);
    }

    private void call(int n, String text, Consumer<Effects> call) {
        String effects = effects(n, true, call);
        note(n, text, effects, tables[n]);
    }

    private void note(int n, String text, String effects, LockTable table) {
        calls.add(new Call(n + " " + text, effects + " " + TableNotation.text(table.snapshot())));
    }

    private String effects(int n, boolean real, Consumer<Effects> call) {
        List<String> effects = new ArrayList<>();
        try {
            call.accept(new Effects() {
                @Override
                public void send(int to, LinkMessage message) {
                    effects.add("send " + to + " " + text(message));
                    if (real) {
                        wire(n, to).add(message);
                        chores.add(() -> deliver(n, to));
                    }
                }

                @Override
                public void enter(String name) {
                    effects.add("enter " + name);
                    if (real) {
                        chores.add(() -> use(n, name));
                    }
                }

                @Override
                public void heard(int neighbour) {
                    effects.add("heard " + neighbour);
                }
            });
            return effects.toString();
        } catch (ProtocolViolation e) {
            return "refused";
        }
    }

    private boolean up(int n, int m) {
        return tables[n].rest().up().contains(m);
    }

    private Queue<LinkMessage> wire(int from, int to) {
        return wires.computeIfAbsent(new Wire(from, to), wire -> new ArrayDeque<>());
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static String text(LinkMessage message) {
        return LockTableModel.label(message);
    }
}
