package dev.raymond.recovery;

import dev.raymond.check.model.Action;
import dev.raymond.check.model.Action.Verb;
import dev.raymond.check.model.Inbox;
import dev.raymond.check.model.Inbox.Letter;
import dev.raymond.check.model.Model;
import dev.raymond.check.model.Property;
import dev.raymond.check.model.Property.Invariant;
import dev.raymond.check.model.Property.Liveness;
import dev.raymond.check.model.Property.Trap;
import dev.raymond.check.model.ResyncModel;
import dev.raymond.check.model.State;
import dev.raymond.check.model.Variable;
import dev.raymond.core.LinkMessage;
import dev.raymond.core.LinkMessage.Listed;
import dev.raymond.core.LinkMessage.Signal;
import dev.raymond.core.LockTable;
import dev.raymond.core.LockTable.Snapshot;
import dev.raymond.core.Node;
import dev.raymond.core.ProtocolViolation;
import dev.raymond.core.Resync;
import dev.raymond.core.Rules;
import dev.raymond.core.Tree;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A {@link LockTable} at each node of any tree, on the network of {@link ResyncModel}. The names are {@code a},
 * {@code b} and so on; a request, release or cancel has its name as the action's detail.
 *
 * <p>Some of what must hold is about steps, not states. A step that breaks it leaves a mark in the state, which an
 * invariant then finds.
 */
public final class LockTableModel implements Model {
    public static final String AT_MOST_ONE_TOKEN = "AtMostOneToken";
    public static final String TOKEN_RETURNS = "TokenReturns";
    public static final String NO_PROTOCOL_VIOLATION = "NoProtocolViolation";
    public static final String REFINES_RESYNC = "RefinesResync";
    public static final String NAMES_ARE_FORGOTTEN = "NamesAreForgotten";

    private final Resync resync;
    private final boolean cancel;
    private final List<String> names;
    private final List<OneName> views;
    private final Variable<Snapshot> table;
    private final Variable<Inbox<LinkMessage>> inbox;
    private final Variable<Integer> faults;

    /** The property that a step has broken, or the empty string. */
    private final Variable<String> broken;

    public LockTableModel(Tree tree, Rules rules, boolean cancel, int maxFaults, int nameCount) {
        this.resync = new Resync(tree, rules);
        this.cancel = cancel;
        this.names = IntStream.range(0, nameCount)
                .mapToObj(i -> i < 26 ? Character.toString('a' + i) : "n" + i)
                .toList();
        this.table = Variable.first(tree.size(), n -> new LockTable(resync, n).snapshot());
        this.inbox = table.then(tree.size(), n -> Inbox.<LinkMessage>empty());
        this.faults = inbox.then(1, only -> 0);
        this.broken = faults.then(1, only -> "");
        ResyncModel single = new ResyncModel(tree, rules, cancel, maxFaults);
        this.views = names.stream().map(name -> new OneName(this, single, name)).toList();
    }

    public Tree tree() {
        return resync.tree();
    }

    public List<String> names() {
        return names;
    }

    public Snapshot table(State state, int n) {
        return table.get(state, n);
    }

    public Inbox<LinkMessage> inbox(State state, int n) {
        return inbox.get(state, n);
    }

    /** The faults so far. */
    public int faults(State state) {
        return faults.get(state, 0);
    }

    public Node node(State state, int n, String name) {
        Snapshot snapshot = table(state, n);
        return snapshot.names().getOrDefault(name, snapshot.rest().node());
    }

    /** The name's tokens at nodes and in flight. */
    public int tokens(State state, String name) {
        int tokens = 0;
        for (int n = 0; n < size(); n++) {
            tokens += node(state, n, name).holder() == n ? 1 : 0;
            for (Letter<LinkMessage> letter : inbox(state, n).letters()) {
                if (letter.message() instanceof Signal signal
                        && signal.name().equals(name)
                        && signal.kind().grants()) {
                    tokens++;
                }
            }
        }
        return tokens;
    }

    @Override
    public int size() {
        return tree().size();
    }

    @Override
    public List<Variable<?>> variables() {
        return List.of(table, inbox, faults, broken);
    }

    /** For any name. */
    @Override
    public boolean waiting(State state, int n) {
        return names.stream().anyMatch(name -> node(state, n, name).queued(n));
    }

    /** Of any name. */
    @Override
    public boolean using(State state, int n) {
        return names.stream().anyMatch(name -> node(state, n, name).using());
    }

    @Override
    public List<Property> properties() {
        List<Trap> starving = new ArrayList<>();
        List<Trap> tokenless = new ArrayList<>();
        for (String name : names) {
            IntStream.range(0, size())
                    .forEach(n -> starving.add(
                            Trap.forever(state -> node(state, n, name).queued(n))));
            tokenless.add(new Trap(state -> true, state -> tokens(state, name) != 1));
        }
        return List.of(
                new Invariant(Property.MUTUAL_EXCLUSION, state -> eachName(name -> inside(state, name) <= 1)),
                new Invariant(AT_MOST_ONE_TOKEN, state -> eachName(name -> tokens(state, name) <= 1)),
                unbroken(NO_PROTOCOL_VIOLATION),
                unbroken(REFINES_RESYNC),
                new Invariant(NAMES_ARE_FORGOTTEN, state -> eachName(name -> forgottenIfIdle(state, name))),
                new Liveness(Property.STARVATION_FREEDOM, starving),
                new Liveness(TOKEN_RETURNS, tokenless));
    }

    private boolean eachName(Predicate<String> holds) {
        for (String name : names) {
            if (!holds.test(name)) {
                return false;
            }
        }
        return true;
    }

    private Invariant unbroken(String property) {
        return new Invariant(property, state -> !broken.get(state, 0).equals(property));
    }

    private int inside(State state, String name) {
        int inside = 0;
        for (int n = 0; n < size(); n++) {
            inside += node(state, n, name).using() ? 1 : 0;
        }
        return inside;
    }

    /**
     * No node remembers a name whose token is unused at the root, once every link is resynchronised and no message
     * about the name is in flight.
     */
    private boolean forgottenIfIdle(State state, String name) {
        int root = tree().root();
        if (!node(state, root, name).equals(Node.start(root))) {
            return true;
        }
        boolean remembered = false;
        for (int n = 0; n < size(); n++) {
            Snapshot snapshot = table(state, n);
            if (snapshot.rest().heard().size() < tree().degree(n)) {
                return true;
            }
            for (Letter<LinkMessage> letter : inbox(state, n).letters()) {
                if (letter.message() instanceof Signal signal && signal.name().equals(name)) {
                    return true;
                }
            }
            remembered |= snapshot.names().containsKey(name)
                    || snapshot.lists().values().stream().anyMatch(list -> list.contains(name));
        }
        return !remembered;
    }

    @Override
    public void enabled(State state, int n, List<Action> out) {
        if (broken.get(state, 0).equals(NO_PROTOCOL_VIOLATION)) {
            return;
        }
        for (String name : names) {
            Node s = node(state, n, name);
            if (Rules.mayRequest(n, s)) {
                out.add(new Action(Verb.REQUEST, n, Action.NOBODY, name));
            } else if (s.using()) {
                out.add(new Action(Verb.RELEASE, n, Action.NOBODY, name));
            } else if (cancel) {
                out.add(new Action(Verb.CANCEL, n, Action.NOBODY, name));
            }
        }
        inbox(state, n).deliveries(n, true, out);
        views.get(0).linkActions(state, n, out);
    }

    private boolean up(State state, int n, int m) {
        return table(state, n).rest().up().contains(m);
    }

    @Override
    public void apply(State state, Action action, Sends sends) {
        Draft next = new Draft(state::get);
        Reported reported = new Reported();
        try {
            step(next, action, reported);
        } catch (ProtocolViolation e) {
            broken.set(state, 0, NO_PROTOCOL_VIOLATION);
            return;
        }
        for (Reported.Sent sent : reported.sent) {
            Letter<LinkMessage> letter = new Letter<>(sent.from(), label(sent.message()), sent.message());
            // What goes to a closed end is lost.
            if (up(next, sent.to(), sent.from())) {
                inbox.set(next, sent.to(), inbox(next, sent.to()).plus(letter, true));
            }
            sends.sent(sent.from(), sent.to(), letter.label());
        }
        for (OneName view : views) {
            if (!view.allows(state, action, reported, next)) {
                broken.set(state, 0, REFINES_RESYNC);
            }
        }
        next.changes().forEach(state::set);
    }

    private void step(State state, Action action, Reported reported) {
        int n = action.node();
        int m = action.peer();
        LockTable here = new LockTable(resync, n, table(state, n));
        switch (action.verb()) {
            case REQUEST -> here.request(action.detail(), reported.at(n));
            case RELEASE -> here.release(action.detail(), reported.at(n));
            case CANCEL -> here.cancel(action.detail(), reported.at(n));
            case DELIVER -> {
                Letter<LinkMessage> letter = inbox(state, n).find(action);
                inbox.set(state, n, inbox(state, n).minus(letter));
                here.receive(m, letter.message(), reported.at(n));
            }
            case CONNECT -> {
                LockTable parent = new LockTable(resync, m, table(state, m));
                here.connect(m, reported.at(n));
                parent.connect(n, reported.at(m));
                table.set(state, m, parent.snapshot());
            }
            case BREAK, NOTICE -> {
                here.disconnect(m);
                inbox.set(state, n, inbox(state, n).withoutAllFrom(m));
            }
            case CRASH -> {
                here = new LockTable(resync, n);
                inbox.set(state, n, Inbox.empty());
            }
        }
        table.set(state, n, here.snapshot());
        if (action.verb() == Verb.BREAK || action.verb() == Verb.CRASH) {
            faults.set(state, 0, faults(state) + 1);
        }
    }

    public static String label(LinkMessage message) {
        if (message instanceof Signal signal) {
            return signal.kind().label() + ":" + signal.name();
        }
        return message instanceof Listed listed ? "listed:" + listed.name() : "end";
    }
}
