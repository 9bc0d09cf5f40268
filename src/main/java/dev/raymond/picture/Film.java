package dev.raymond.picture;

import dev.raymond.check.model.Action;
import dev.raymond.check.model.Action.Verb;
import dev.raymond.check.model.Model;
import dev.raymond.check.model.Run;
import dev.raymond.scenario.Event;
import dev.raymond.scenario.Judgement;
import dev.raymond.scenario.NodeView;
import dev.raymond.scenario.Playback;
import dev.raymond.scenario.Scenario;
import dev.raymond.scenario.Setup;
import dev.raymond.text.Words;
import dev.raymond.tree.NamedTree;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * All that the page shows, computed on the Java core. The page only looks states up in it.
 *
 * @param parents empty for an algorithm in which any node may send to any other
 * @param frames the initial state, then one for each step
 * @param loopStart the number of steps before the loop, or -1
 */
record Film(
        String title,
        String summary,
        boolean faults,
        List<String> names,
        List<Integer> parents,
        List<Frame> frames,
        int loopStart,
        List<Judgement.Violation> violations,
        List<String> findings) {
    /**
     * A step and the state after it.
     *
     * @param actor the node that takes the step, or -1
     * @param changed the nodes that may differ from the frame before
     * @param crashed the nodes that have taken no step since they crashed
     * @param messages the number sent so far
     */
    record Frame(
            String step,
            String sentence,
            String note,
            int actor,
            boolean entered,
            Map<Integer, NodeView> changed,
            List<Integer> crashed,
            int messages) {}

    static Film of(Playback playback, Judgement verdict) {
        Scenario scenario = playback.scenario();
        Setup setup = scenario.setup();
        NamedTree tree = setup.tree();
        int size = tree.tree().size();
        // A page is passed around, so it does not say where its scenario was kept.
        String title = scenario.source().substring(scenario.source().lastIndexOf(File.separatorChar) + 1);
        return new Film(
                title,
                setup.summary(),
                setup.faults().isPresent(),
                IntStream.range(0, size)
                        .mapToObj(n -> Words.printable(tree.name(n)))
                        .toList(),
                IntStream.range(0, setup.isRaymond() ? size : 0)
                        .mapToObj(tree.tree()::parent)
                        .toList(),
                frames(playback),
                verdict.loop().map(Judgement.Loop::start).orElse(-1),
                verdict.violations(),
                verdict.findings());
    }

    private static List<Frame> frames(Playback playback) {
        Model model = playback.model();
        Scenario scenario = playback.scenario();
        Run run = new Run(model);
        List<Frame> frames = new ArrayList<>();
        Map<Integer, NodeView> all = views(model, run, IntStream.range(0, model.size()));
        frames.add(new Frame("start", opening(scenario.setup()), scenario.comment(), -1, false, all, List.of(), 0));
        Set<Integer> crashed = new TreeSet<>();
        int messages = 0;
        for (Playback.Taken taken : playback.steps()) {
            Event event = taken.event();
            Action action = event.action();
            run.take(action);
            messages += event.sent().size();
            if (action.verb() == Verb.CRASH) {
                crashed.add(action.node());
            } else {
                crashed.remove(action.node());
            }
            if (action.verb() == Verb.CONNECT) {
                crashed.remove(action.peer());
            }
            IntStream touched = IntStream.concat(
                    IntStream.of(action.node(), action.peer()).filter(n -> n != Action.NOBODY),
                    event.sent().stream().mapToInt(Event.Sent::to));
            frames.add(new Frame(
                    action.text(scenario.setup().tree()::word),
                    event.sentence(),
                    taken.line().note(),
                    action.node(),
                    event.entered(),
                    views(model, run, touched),
                    List.copyOf(crashed),
                    messages));
        }
        return frames;
    }

    private static Map<Integer, NodeView> views(Model model, Run run, IntStream nodes) {
        Map<Integer, NodeView> views = new TreeMap<>();
        nodes.forEach(n -> views.put(n, NodeView.of(model, run, n)));
        return views;
    }

    private static String opening(Setup setup) {
        if (setup.faults().isPresent()) {
            return "A cold start: every node is blank, and none is connected.";
        }
        return setup.isRaymond()
                ? "At the start the token is at "
                        + setup.tree().word(setup.tree().tree().root()) + ", and all others point toward it."
                : "At the start nobody wants the lock. Any node can send to any other.";
    }
}
