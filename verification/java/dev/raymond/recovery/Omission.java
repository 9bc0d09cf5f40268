package dev.raymond.recovery;

import dev.raymond.check.tlc.Specs;
import dev.raymond.planted.Patch;
import dev.raymond.planted.PatchedCode;
import java.util.Locale;

/** A rule of resynchronisation, or a part of one, left out of both {@code Resync.tla} and {@code Resync.java}. */
enum Omission {
    DROPPING_FROM_THE_QUEUE("[Withdraw(p.node, m) EXCEPT", "[p.node EXCEPT", "rules.withdraw(p.node(), m)", "p.node()"),
    CLEARING_ASKED("!.asked = @ /\\ p.node.holder # m", "!.asked = @", "s.asked() && s.holder() != m", "s.asked()"),
    FORGETTING_HEARD("heard |-> p.heard \\ {m}", "heard |-> p.heard", "without(p.heard(), m)", "p.heard()"),
    ANNOUNCING_ON_CONNECT("Announce(n, p.node, {m})", "<<>>", "announce(p.node(), Set.of(m))", "List.of()"),
    ANNOUNCING_ON_LEARNING(
            "IF old = Unknown THEN p.up ELSE {}", "{}", "old == UNKNOWN ? p.up() : Set.of()", "Set.of()"),
    SILENCE_WHILE_UNKNOWN("s.holder = Unknown \\/ to = {}", "to = {}", "if (s.holder() == UNKNOWN)", "if (false)"),
    WAITING_TO_ASK("Settle(n, s, p.heard)", "Settle(n, s, Neighbours[n])", "p.heard().contains(m)", "m != UNKNOWN"),
    /** The node still waits for a connection. */
    WAITING_TO_HEAR("Settle(n, s, p.heard)", "Settle(n, s, p.up)", "p.heard().contains(m)", "p.up().contains(m)"),
    FOLLOWING_A_CHILD(
            "IF kind = \"mine\" THEN m",
            "IF kind = \"mine\" /\\ m \\notin Children[n] THEN m",
            "kind == Message.MINE ? m",
            "kind == Message.MINE && tree.parent(m) != n ? m"),
    FOLLOWING_THE_PARENT(
            "IF kind = \"mine\" THEN m",
            "IF kind = \"mine\" /\\ m \\in Children[n] THEN m",
            "kind == Message.MINE ? m",
            "kind == Message.MINE && tree.parent(m) == n ? m"),
    WAITING_FOR_THE_CHILDREN(
            "IF Children[n] \\subseteq heard THEN", "IF TRUE THEN", "heard.containsAll(tree.children(n))", "true"),
    /** The first YOURS of a child is enough. */
    WAITING_FOR_EVERY_CHILD(
            "IF Children[n] \\subseteq heard THEN",
            "IF Children[n] = {} \\/ Children[n] \\cap heard # {} THEN",
            "heard.containsAll(tree.children(n))",
            "tree.children(n).isEmpty() || tree.children(n).stream().anyMatch(heard::contains)"),
    DEDUCING("ELSE Deduce(n, heard))", "ELSE Unknown)", ": deduce(n, heard);", ": UNKNOWN;"),
    REPLACING_THE_TOKEN("m \\in Children[n] THEN n", "FALSE THEN n", "&& tree.parent(m) == n)", "&& false)"),
    /** Both ends take the token. */
    LEAVING_IT_TO_THE_PARENT("m \\in Children[n] THEN n", "TRUE THEN n", "&& tree.parent(m) == n)", ")");

    private final String specFrom;
    private final String specTo;
    private final String codeFrom;
    private final String codeTo;

    Omission(String specFrom, String specTo, String codeFrom, String codeTo) {
        this.specFrom = specFrom;
        this.specTo = specTo;
        this.codeFrom = codeFrom;
        this.codeTo = codeTo;
    }

    Specs specs() {
        return Patch.specs("Resync.tla", specFrom, specTo);
    }

    PatchedCode code() {
        return PatchedCode.with(codePatch());
    }

    Patch codePatch() {
        return Patch.core("Resync", codeFrom, codeTo);
    }

    String words() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
