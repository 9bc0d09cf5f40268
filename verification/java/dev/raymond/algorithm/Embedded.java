package dev.raymond.algorithm;

import dev.raymond.check.model.Action;
import dev.raymond.check.model.Model;
import dev.raymond.check.model.Property;
import dev.raymond.check.model.ResyncModel;
import dev.raymond.check.model.State;
import dev.raymond.check.model.TokenModel;
import dev.raymond.check.model.Variable;
import dev.raymond.core.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * One of the core's models with a {@link RaymondNode} beside each node, which gets the same events. The property
 * {@link #AGREES} fails if it refuses one, or differs from the core in state, entries or messages.
 */
final class Embedded implements Model {
    static final String AGREES = "Agrees";

    private final TokenModel core;
    private final IntFunction<RaymondNode<Integer>> start;
    private final Variable<RaymondNode<Integer>> nodes;
    private final Variable<String> complaint;

    Embedded(TokenModel core) {
        this(core, n -> create(core, n));
    }

    Embedded(TokenModel core, IntFunction<RaymondNode<Integer>> start) {
        this.core = core;
        this.start = start;
        this.nodes = core.variables().get(core.variables().size() - 1).then(core.size(), start);
        this.complaint = nodes.then(1, only -> "");
    }

    static RaymondNode<Integer> create(TokenModel core, int n) {
        Variant[] variants = Arrays.stream(Variant.values())
                .filter(v -> v == Variant.GREEDY
                        ? core.rules().greedy()
                        : core.rules().piggyback())
                .toArray(Variant[]::new);
        List<Integer> neighbours = core.tree().neighbours(n).stream().sorted().toList();
        return core instanceof ResyncModel
                ? RaymondNode.recovering(n, core.tree().parent(n), neighbours, variants)
                : RaymondNode.of(n, core.tree().parent(n), neighbours, variants);
    }

    RaymondNode<Integer> node(State state, int n) {
        return nodes.get(state, n);
    }

    String complaint(State state) {
        return complaint.get(state, 0);
    }

    @Override
    public int size() {
        return core.size();
    }

    @Override
    public List<Variable<?>> variables() {
        List<Variable<?>> all = new ArrayList<>(core.variables());
        all.addAll(List.of(nodes, complaint));
        return all;
    }

    @Override
    public void enabled(State state, int node, List<Action> out) {
        core.enabled(state, node, out);
    }

    @Override
    public boolean waiting(State state, int node) {
        return core.waiting(state, node);
    }

    @Override
    public boolean using(State state, int node) {
        return core.using(state, node);
    }

    @Override
    public List<Property> properties() {
        return List.of(new Property.Invariant(AGREES, state -> complaint(state).isEmpty()));
    }

    @Override
    public void apply(State state, Action action, Sends sends) {
        List<Envelope<Integer>> expected = new ArrayList<>();
        core.apply(
                state, action, (from, to, label) -> expected.add(new Envelope<>(from, to, MessageKind.ofLabel(label))));
        int n = action.node();
        RaymondNode<Integer> node = node(state, n);
        try {
            List<Transition<Integer>> steps = switch (action.verb()) {
                case REQUEST -> List.of(node.request());
                case RELEASE -> List.of(node.release());
                case CANCEL -> List.of(node.cancel());
                case DELIVER -> List.of(node.receive(action.peer(), MessageKind.ofLabel(action.detail())));
                case CONNECT ->
                    List.of(
                            node.connect(action.peer()),
                            node(state, action.peer()).connect(n));
                case BREAK, NOTICE -> List.of(node.disconnect(action.peer()));
                case CRASH -> List.of(new Transition<>(start.apply(n), List.of(), false));
            };
            expect(
                    state,
                    expected,
                    steps.stream().flatMap(step -> step.sends().stream()).toList());
            steps.forEach(step -> take(state, step));
        } catch (IllegalEventException e) {
            complaint.set(state, 0, e.getMessage());
        }
    }

    private void take(State state, Transition<Integer> step) {
        RaymondNode<Integer> next = step.next();
        int n = next.id();
        Node s = core.node(state, n);
        expect(state, s.using() && !node(state, n).using(), step.entered());
        expect(state, Optional.of(s.holder()).filter(holder -> holder != Node.UNKNOWN), next.holder());
        expect(state, Arrays.stream(s.queue().toArray()).boxed().toList(), next.queue());
        expect(state, List.of(s.asked(), s.using(), s.queued(n)), List.of(next.asked(), next.using(), next.waiting()));
        nodes.set(state, n, next);
    }

    private void expect(State state, Object expected, Object actual) {
        if (!Objects.equals(expected, actual)) {
            complaint.set(state, 0, "expected " + expected + " but got " + actual);
        }
    }
}
