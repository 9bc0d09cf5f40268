package dev.raymond.planted;

import static dev.raymond.check.model.Property.DEADLOCK_FREEDOM;
import static dev.raymond.check.model.Property.MUTUAL_EXCLUSION;
import static dev.raymond.check.model.Property.STARVATION_FREEDOM;

import dev.raymond.check.model.RaymondModel;
import dev.raymond.check.tlc.Specs;
import dev.raymond.check.tlc.Tlc;
import dev.raymond.core.Rules;
import dev.raymond.tree.Trees;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Mistakes that an implementer might make, each written once for {@code Rules.tla} and once for {@code Rules.java}. */
enum Fault {
    NEVER_CLEARS_ASKED(
            2,
            DEADLOCK_FREEDOM,
            List.of("NoIdleToken", "AskedOnce"),
            spec("!.holder = n, !.asked = FALSE", "!.holder = n"),
            spec("Tail(s.queue), asked |-> FALSE", "Tail(s.queue), asked |-> s.asked"),
            code("new Node(n, s.queue(), false,", "new Node(n, s.queue(), s.asked(),"),
            code("s.queue().tail(), false,", "s.queue().tail(), s.asked(),")),
    KEEPS_THE_TOKEN_IT_SENT(
            2,
            MUTUAL_EXCLUSION,
            List.of("Oriented"),
            spec("[holder |-> head,", "[holder |-> n,"),
            code("new Node(head,", "new Node(n,")),
    SENDS_THE_TOKEN_FROM_INSIDE(
            2,
            MUTUAL_EXCLUSION,
            List.of("UserHolds"),
            spec("s.holder = n /\\ ~s.using", "s.holder = n"),
            spec("using |-> head = n", "using |-> s.using \\/ head = n"),
            code("s.holder() == n && !s.using()", "s.holder() == n"),
            code("false, head == n)", "false, s.using() || head == n)")),
    LIFO_QUEUE(
            3,
            STARVATION_FREEDOM,
            List.of(),
            spec("ELSE Append(@, n)", "ELSE <<n>> \\o @"),
            spec("Append(@, from)", "<<from>> \\o @"),
            code("s.queue().append(n)", "s.queue().prepend(n)"),
            code("t.queue().append(from)", "t.queue().prepend(from)")),
    DOES_NOT_ASK_AFTER_FORWARDING(
            3,
            DEADLOCK_FREEDOM,
            List.of("NoSilentWaiter"),
            spec("IF s.holder \\in open", "IF step.sends = <<>> /\\ s.holder \\in open"),
            code("if (s.holder() != n", "if (step.sends().isEmpty() && s.holder() != n")),
    /** The holder may request again before it leaves, and then goes ahead of its queue. */
    REENTERS_WITHOUT_SERVING_THE_QUEUE(
            2,
            STARVATION_FREEDOM,
            List.of("UserHolds"),
            spec("~s.using /\\ ~Queued(s, n)", "~Queued(s, n)"),
            spec("IF Greedy THEN", "IF Greedy \\/ s.using THEN"),
            code("!s.using() && !s.queued(n)", "!s.queued(n)"),
            code("(greedy ?", "(greedy || s.using() ?")),
    /** Harmless on FIFO links, so only a run with overtaking shows it. */
    DROPS_A_REQUEST_FROM_ITS_HOLDER(
            2,
            DEADLOCK_FREEDOM,
            List.of("AskedOnce"),
            spec("IF Asks(kind)", "IF Asks(kind) /\\ t.holder # from"),
            code("return kind.asks()", "return kind.asks() && t.holder() != from")),
    CANCEL_EMPTIES_THE_QUEUE(
            2,
            DEADLOCK_FREEDOM,
            List.of("AskedOnce"),
            spec("SelectSeq(@, LAMBDA k : k # m)", "<<>>"),
            code("s.queue().without(m)", "Fifo.EMPTY"));

    /** Compiling and loading cost more than most of the runs. */
    private static final Map<Fault, PatchedCode> COMPILED = new EnumMap<>(Fault.class);

    private final int nodes;
    private final String property;

    @SuppressWarnings("ImmutableEnumChecker") // An unmodifiable list.
    private final List<String> clauses;

    @SuppressWarnings("ImmutableEnumChecker") // Likewise.
    private final List<Patch> patches;

    Fault(int nodes, String property, List<String> clauses, Patch... patches) {
        this.nodes = nodes;
        this.property = property;
        this.clauses = clauses;
        this.patches = List.of(patches);
    }

    static List<Fault> thatBreakTheStructure() {
        return Arrays.stream(values()).filter(fault -> !fault.clauses.isEmpty()).toList();
    }

    /** With two tokens, queues can grow without end. */
    static List<Fault> withFiniteGraphs() {
        return Arrays.stream(values())
                .filter(fault -> !fault.property.equals(MUTUAL_EXCLUSION))
                .toList();
    }

    /** The shortest line that shows it. */
    RaymondModel model() {
        return new RaymondModel(Trees.line(nodes), Rules.STANDARD, this == CANCEL_EMPTIES_THE_QUEUE);
    }

    /** The property whose failure a user would see. */
    String property() {
        return property;
    }

    /** The clauses of {@code Structure} that can be the first to fail; on {@link #model} it is the first of these. */
    List<String> clauses() {
        return clauses;
    }

    Tlc inSpec() {
        return tlcWith(patches);
    }

    PatchedCode inCode() {
        synchronized (COMPILED) {
            return COMPILED.computeIfAbsent(
                    this,
                    fault -> PatchedCode.with(patches.stream()
                            .filter(patch -> patch.file().endsWith(".java"))
                            .toList()));
        }
    }

    static Tlc tlcWith(List<Patch> patches) {
        return Tlc.standard().with(Specs.BUNDLED.with("Rules.tla", Patch.patched("spec/Rules.tla", patches)));
    }

    private static Patch spec(String from, String to) {
        return Patch.spec("Rules", from, to);
    }

    private static Patch code(String from, String to) {
        return Patch.core("Rules", from, to);
    }
}
