package dev.raymond.proof.translator;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.ForLoopTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.IfTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.ThrowTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.VariableTree;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Element;

/**
 * Translates the body of one method. A statement is put before {@code next}, the translation of all that follows it.
 * An assignment binds the variable's name anew, so that is the value which {@code next} sees.
 */
final class Statements {
    /** Holds the place of a loop's variables until all are known. */
    private static final String STATE = "@";

    private final Source source;
    private final Translator translator;

    /** The variables that the innermost loop changes and does not declare. */
    private Set<Element> changed = new LinkedHashSet<>();

    private int loops;

    Statements(Source source, Translator translator) {
        this.source = source;
        this.translator = translator;
    }

    String body(MethodTree method) {
        // javac has made sure that the end is not reached.
        return statement(method.getBody(), "Throws");
    }

    private String statements(List<? extends StatementTree> trees, String next) {
        return trees.isEmpty() ? next : statement(trees.get(0), statements(trees.subList(1, trees.size()), next));
    }

    private String statement(StatementTree tree, String next) {
        Expressions e = new Expressions(source, translator);
        if (tree instanceof BlockTree block) {
            return statements(block.getStatements(), next);
        } else if (tree instanceof VariableTree variable) {
            Element local = source.element(variable);
            translator.type(local.asType(), tree);
            changed.remove(local);
            return variable.getInitializer() == null
                    ? next
                    : e.before("let " + e.name(local, tree) + " := " + e.value(variable.getInitializer()) + " in\n")
                            + next;
        } else if (tree instanceof ExpressionStatementTree statement) {
            return e.before(effect(statement.getExpression(), e)) + "\n" + next;
        } else if (tree instanceof IfTree choice) {
            String yes = statement(choice.getThenStatement(), next);
            String no = choice.getElseStatement() == null ? next : statement(choice.getElseStatement(), next);
            return e.before("if " + e.value(choice.getCondition()) + " then\n" + yes.indent(2) + "else\n" + no);
        } else if (tree instanceof ForLoopTree loop && loop.getCondition() != null) {
            return statements(loop.getInitializer(), loop(loop, next));
        } else if (tree instanceof ReturnTree exit) {
            return e.before(returning(e.value(exit.getExpression())));
        } else if (tree instanceof ThrowTree) {
            return "Throws";
        }
        throw source.refuse(tree, "this " + tree.getKind());
    }

    private String returning(String value) {
        return loops == 0 ? "Ok " + value : "Ok (Jdk.Return " + value + ")";
    }

    private String loop(ForLoopTree loop, String next) {
        Set<Element> outer = changed;
        changed = new LinkedHashSet<>();
        String own = STATE + ++loops + STATE;
        String round = statement(loop.getStatement(), statements(loop.getUpdate(), "Ok (Jdk.Again " + own + ")"));
        loops--;
        Expressions e = new Expressions(source, translator);
        String test = e.before("if " + e.value(loop.getCondition()) + " then\n");
        List<String> names = new ArrayList<>();
        changed.forEach(variable -> names.add(e.name(variable, loop)));
        outer.addAll(changed);
        changed = outer;
        String state = "(" + String.join(", ", names) + ", tt)";
        if (names.isEmpty()) {
            throw source.refuse(loop, "a loop that changes no variable");
        }
        String body = test + round.replace(own, state).indent(2) + "else Ok (Jdk.Done " + state + ")";
        return "t'0 <- Jdk.loop " + state + " (fun '" + state + " =>\n" + (body + ");").indent(2)
                + "match t'0 with\n| inr t'0 => " + returning("t'0") + "\n| inl " + state + " =>\n"
                + next.indent(2) + "end";
    }

    /** Only here does anything change, and then only a local variable or the object that it owns. */
    private String effect(ExpressionTree tree, Expressions e) {
        if (tree instanceof AssignmentTree store && store.getVariable() instanceof ArrayAccessTree slot) {
            String array = target(slot.getExpression(), true, e);
            return "%1$s <- Jdk.array_set %1$s %2$s %3$s;"
                    .formatted(array, e.value(slot.getIndex()), e.value(store.getExpression()));
        } else if (tree instanceof AssignmentTree store) {
            return "let " + target(store.getVariable(), false, e) + " := " + e.value(store.getExpression()) + " in";
        } else if (tree instanceof UnaryTree step) {
            boolean up = tree.getKind() == Tree.Kind.POSTFIX_INCREMENT || tree.getKind() == Tree.Kind.PREFIX_INCREMENT;
            String variable = target(step.getExpression(), false, e);
            return "let " + variable + " := " + e.wrapped(variable + (up ? " + 1" : " - 1"), tree) + " in";
        } else if (tree instanceof MethodInvocationTree call
                && call.getMethodSelect() instanceof MemberSelectTree select
                && Library.MUTATORS.containsKey(e.signature(call))) {
            return "%1$s <- %2$s %1$s%3$s;"
                    .formatted(
                            target(select.getExpression(), true, e),
                            Library.MUTATORS.get(e.signature(call)),
                            e.values(call.getArguments()));
        }
        throw source.refuse(tree, "the statement " + tree);
    }

    private String target(Tree tree, boolean owner, Expressions e) {
        Element variable = source.element(tree);
        if (!(tree instanceof IdentifierTree) || variable.getKind().isField() || e.owns(variable) != owner) {
            throw source.refuse(
                    tree, owner ? "a change to an object that this method did not make" : "this assignment");
        }
        changed.add(variable);
        return e.name(variable, tree);
    }
}
