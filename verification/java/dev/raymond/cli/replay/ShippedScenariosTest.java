package dev.raymond.cli.replay;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.raymond.cli.Cli;
import dev.raymond.cli.Exit;
import dev.raymond.scenario.ScenarioReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The scenarios that ship, and those in the manual, do what they say. */
class ShippedScenariosTest {
    private static final Path FOLDER = Path.of("verification", "scenarios");

    static List<Path> files() throws IOException {
        try (Stream<Path> files = Files.walk(FOLDER)) {
            return files.filter(Files::isRegularFile).sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("files")
    void violatesWhatItNamesOrNothing(Path file, @TempDir Path dir) {
        Optional<String> claimed = ScenarioReader.read(file).violates();
        Path page = dir.resolve("page.html");

        Cli run = Cli.run(
                "replay",
                file.toString(),
                "--json",
                "--html",
                page.toString(),
                "--space-time",
                dir.resolve("time.svg").toString(),
                "--tree-svg",
                dir.resolve("tree.svg").toString(),
                "--itf",
                dir.resolve("itf.json").toString());

        assertThat(run.exit()).as("%s", run).isEqualTo(claimed.isPresent() ? Exit.VIOLATED : Exit.OK);
        claimed.ifPresent(property -> assertThat(run.json().get("violations").findValuesAsText("property"))
                .contains(property));
        assertThat(page).isNotEmptyFile();
    }

    @Test
    void theWalkThroughEndsAsTheTextbooksSay() {
        JsonNode run = json("walk-through");
        assertThat(run.get("entries")).hasToString("[\"P3\",\"P2\"]");
        assertThat(run.get("messages").asInt()).isEqualTo(8);
        assertThat(run.get("nodes").findValuesAsText("holder")).containsExactly("P1", "P2", "P2", "P2");
        assertThat(run.get("inFlight")).isEmpty();
        assertThat(Cli.run("replay", file("walk-through")).out()).contains("P1: holder P0, queue [P2], asked");
    }

    @ParameterizedTest
    @CsvSource({
        "piggyback, P3 P2, 7",
        "greedy, P2 P3, 6",
        "cancel, 2, 4",
        "overtaking, 0 1 0, 4",
        "holder-crashes, c d, 15",
        "token-lost-in-flight, 1, 8"
    })
    void entersAndCostsAsItsCommentsSay(String name, String entries, int messages) {
        JsonNode run = json(name);
        assertThat(run.get("entries")).map(JsonNode::asText).containsExactly(entries.split(" ", -1));
        assertThat(run.get("messages").asInt()).isEqualTo(messages);
    }

    @Test
    void theLoopsAreJudgedAsTheirCommentsSay() {
        assertThat(json("unfair-loop").get("loop")).hasToString("{\"start\":1,\"fair\":false,\"starving\":[\"1\"]}");
        assertThat(json("taking-turns").get("loop")).hasToString("{\"start\":3,\"fair\":true,\"starving\":[]}");
    }

    @Test
    void theManualsExamplesRun(@TempDir Path dir) throws IOException {
        List<String> examples = Pattern.compile("```scenario\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of("docs", "scenarios.md"))
                        + Files.readString(Path.of("docs", "reference", "scenario-format.md")))
                .results()
                .map(match -> match.group(1))
                .toList();
        assertThat(examples).isNotEmpty();
        for (String example : examples) {
            Cli run = Cli.run(
                    "replay", Files.writeString(dir.resolve("example"), example).toString());
            assertThat(run.exit()).as("%s", run).isEqualTo(Exit.OK);
        }
    }

    private static JsonNode json(String name) {
        return Cli.run("replay", file(name), "--json").json();
    }

    private static String file(String name) {
        return FOLDER.resolve(name + ".scenario").toString();
    }
}
