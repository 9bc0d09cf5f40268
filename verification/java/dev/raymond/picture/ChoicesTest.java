package dev.raymond.picture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.raymond.check.model.Action;
import dev.raymond.check.model.Behaviour;
import dev.raymond.check.model.Run;
import dev.raymond.cli.Cli;
import dev.raymond.cli.Exit;
import dev.raymond.scenario.CoreStory;
import dev.raymond.scenario.ScenarioReader;
import dev.raymond.scenario.Setup;
import dev.raymond.scenario.Story;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Leaving the recorded run in the page. */
class ChoicesTest extends InBrowser {
    private static final int WALK = 120;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "tree line:1",
                "tree star:5",
                "tree kary:3:8\ngreedy",
                "tree parents:2,2,2,2,3\npiggyback\nnames {1} $& \"a b\" 7up <i>",
                "tree line:4\ngreedy\npiggyback"
            })
    void randomWalksAgreeWithTheCore(String header) throws IOException {
        walk(header, page -> page);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "queue":[1,2]                 | "queue":[2,1]
            "sends":[{"peer":2,           | "sends":[{"peer":1,
            "receives":[{"peer":3,"label" | "receives":[{"peer":2,"label"
            "waiting":true                | "waiting":false
            """)
    void aFaultPlantedInTheTablesIsCaught(String right, String wrong) {
        // Both orders of a queue stay in the table, so that no lookup fails.
        UnaryOperator<String> plant = page -> right.contains("queue")
                ? page.replace(wrong, "@@").replace(right, wrong).replace("@@", right)
                : page.replace(right, wrong);
        assertThatThrownBy(() -> walk("tree star:4", plant)).hasMessageContaining("seed " + SEED + ", after");
    }

    @Test
    void aReaderLeavesTheRunSavesItAndGoesBack() throws IOException {
        open(shipped("walk-through"), "#7");
        browser.click("#choose");
        assertThat(texts("#enabled .next")).containsExactly("deliver privilege P2 P3");
        picture("choices");
        choose("deliver request P2 P3");
        choose("deliver privilege P2 P3");
        assertThat(texts("#own-mark")).containsExactly("Your own run from step 8");
        assertThat(texts("#steps .own")).hasSize(2);
        picture("own-run");

        browser.downloadTo(dir);
        browser.click("#save");
        Path saved = dir.resolve("walk-through-own.scenario");
        await().atMost(Chromium.PATIENCE).until(() -> Files.exists(saved) && Files.size(saved) > 0);
        Cli run = Cli.run("replay", saved.toString(), "--json");
        assertThat(run.exit()).as(run.err()).isEqualTo(Exit.OK);
        assertThat(run.json().get("steps").findValuesAsText("step"))
                .hasSize(9)
                .endsWith("deliver privilege P1 P2", "deliver request P2 P3", "deliver privilege P2 P3");
        assertThat(saved).content().contains("# Each hop of the token");

        browser.click("#recorded");
        assertThat(texts("#position")).containsExactly("7 / 12");
        choose("deliver privilege P2 P3");
        assertThat(texts("#position")).containsExactly("8 / 12");
        assertThat(texts("#own-mark")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "tree star:6, more than 4 neighbours",
        "tree line:2/faults, with faults",
        "tree line:2/algorithm lamport, Raymond's algorithm"
    })
    void aRunThatCannotBeLeftSaysWhy(String header, String reason) throws IOException {
        open(Files.writeString(dir.resolve("run"), header.replace('/', '\n')), "");
        browser.press("c");
        assertThat(texts("#enabled").get(0)).contains(reason);
        assertThat(texts("#chooser button")).isEmpty();
    }

    /** Leaves a recorded run, at times goes back a few steps, and compares all that the page shows after each step. */
    private void walk(String header, UnaryOperator<String> change) throws IOException {
        Setup setup = ScenarioReader.parse(header + "\ncancel").setup();
        Random random = new Random(SEED);
        List<Action> steps = new ArrayList<>();
        while (steps.size() < 10) {
            steps.add(pick(setup, steps, random));
        }
        Path page = Files.writeString(dir.resolve("walk.html"), change.apply(Page.of(story(setup, steps))));
        browser.open(page.toUri() + "#10");
        browser.press("c");
        for (int i = 0; i < WALK; i++) {
            if (i % 25 == 0) {
                steps.subList(steps.size() - 1 - random.nextInt(4), steps.size())
                        .clear();
                browser.eval("document.querySelectorAll('#steps button')[" + steps.size() + "].click()");
            } else {
                steps.add(pick(setup, steps, random));
                choose(steps.get(steps.size() - 1).text(setup.tree()::word));
            }
            assertThat(shown()).as("seed %d, after %s", SEED, steps).isEqualTo(expected(setup, steps));
        }
    }

    private static List<String> shown() {
        JsonNode lines = browser.eval("""
                (() => {
                  const all = (selector, text = (e) => e.textContent) => [...document.querySelectorAll(selector)].map(text);
                  return [
                    ...all('#sentence'),
                    ...all('#state tbody tr', (row) => [...row.cells].map((cell) => cell.textContent).join('|')),
                    ...all('#picture .node', (node) => String(node.classList.contains('waiting'))),
                    ...all('#picture .message title').sort(),
                    ...all('#enabled button').sort(),
                  ];
                })()
                """);
        return strings(lines);
    }

    private static List<String> expected(Setup setup, List<Action> steps) {
        Story story = story(setup, steps);
        List<Story.NodeState> nodes = story.nodesAfter(story.last());
        List<String> lines =
                new ArrayList<>(List.of(story.steps().get(story.last()).sentence()));
        for (int n = 0; n < nodes.size(); n++) {
            Story.Pointers p = nodes.get(n).pointers().orElseThrow();
            lines.add(String.join(
                    "|",
                    setup.tree().name(n),
                    setup.tree().name(p.holder()),
                    String.join(", ", p.queue().stream().map(setup.tree()::name).toList()),
                    p.asked() ? "asked" : nodes.get(n).using() ? "using" : ""));
        }
        nodes.forEach(node -> lines.add(Boolean.toString(node.waiting())));
        story.inFlightAfter(story.last()).stream()
                .map(m -> m.label() + " from " + setup.tree().name(m.from()) + " to "
                        + setup.tree().name(m.to()))
                .sorted()
                .forEach(lines::add);
        enabled(setup, steps).stream()
                .map(action -> action.text(setup.tree()::word))
                .sorted()
                .forEach(lines::add);
        return lines;
    }

    private static Story story(Setup setup, List<Action> steps) {
        return CoreStory.of("walk", setup, Behaviour.finite(steps));
    }

    private static List<Action> enabled(Setup setup, List<Action> steps) {
        Run run = new Run(setup.model());
        steps.forEach(run::take);
        return run.enabled();
    }

    /** Cancels are rare, so that queues grow. */
    private static Action pick(Setup setup, List<Action> steps, Random random) {
        List<Action> enabled = enabled(setup, steps);
        while (true) {
            Action action = enabled.get(random.nextInt(enabled.size()));
            if (action.verb() != Action.Verb.CANCEL || random.nextInt(5) == 0) {
                return action;
            }
        }
    }

    private static void choose(String step) {
        browser.eval("[...document.querySelectorAll('#enabled button')].find((b) => b.textContent === "
                + TextNode.valueOf(step) + ").click()");
    }
}
