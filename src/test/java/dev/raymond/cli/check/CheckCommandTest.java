package dev.raymond.cli.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.raymond.cli.Cli;
import dev.raymond.cli.Main;
import dev.raymond.planted.Patch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckCommandTest {
    @TempDir
    Path dir;

    @Test
    void saysWhatIsAndIsNotEstablished() {
        Cli cli = Cli.run("check", "line:2");
        assertThat(cli.exit()).as("%s", cli).isZero();
        assertThat(cli.out())
                .containsPattern("StarvationFreedom +holds +holds")
                .contains("state graphs: equal", "Established for this tree", "Not established: other trees");
    }

    @Test
    void tellsAndSavesAViolationOfTheSpec() throws IOException {
        Files.writeString(dir.resolve("counterexample.scenario"), "mine");
        Cli cli = checkChangedSpec("[holder |-> head,", "[holder |-> n,", "--engine", "tlc");
        assertThat(cli.exit()).as("%s", cli).isEqualTo(1);
        assertThat(cli.out())
                .containsPattern("OneToken +VIOLATED")
                .containsPattern("StarvationFreedom +undecided")
                .contains("OneToken is violated in the spec", "counterexample-2.scenario");
        assertThat(dir.resolve("counterexample.scenario")).hasContent("mine");
        assertThat(Files.readString(dir.resolve("counterexample-2.scenario")))
                .contains("request 1\ndeliver request 1 0");
    }

    @Test
    void showsWhereSpecAndCodeDiffer() throws IOException {
        Cli cli = checkChangedSpec("ELSE Append(@, n)]", "ELSE <<n>> \\o @]");
        assertThat(cli.exit()).as("%s", cli).isEqualTo(1);
        assertThat(cli.out())
                .contains("state graphs: DIFFERENT", "spec and code differ on: request 1")
                .containsPattern("spec: .*queue \\|-> <<1, 2>>")
                .containsPattern("code: .*queue \\|-> <<2, 1>>");
    }

    @Test
    void aSpecThatDoesNotParseIsInconclusive() throws IOException {
        Cli cli = checkChangedSpec("OnRelease(s) ==", "OnRelease(s) = =");
        assertThat(cli.exit()).as("%s", cli).isEqualTo(3);
        assertThat(cli.out()).contains("INCONCLUSIVE", "not compared", "Rules");
    }

    @Test
    void aRivalsCounterexampleReplays() {
        Cli cli = Cli.run("check", "--algorithm", "lamport", "--reorder", "--save", dir.toString(), "--json");
        assertThat(cli.exit()).as("%s", cli).isEqualTo(1);
        JsonNode counterexample = cli.json().get("counterexample");
        assertThat(counterexample.get("summary").asText()).contains("MutualExclusion");
        assertThat(Cli.run("replay", counterexample.get("file").asText()).exit())
                .isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"java, --timeout, 200ms, time", "java, --memory, 16m, memory", "tlc, --timeout, 1s, time"})
    void aLimitIsNeverASuccess(String engine, String limit, String value, String reason) {
        Cli cli = Cli.run("check", "line:14", "--engine", engine, limit, value, "--json");
        assertThat(cli.exit()).as("%s", cli).isEqualTo(3);
        assertThat(cli.json().get("ok").asBoolean()).isFalse();
        assertThat(cli.json().at("/runs/0/inconclusive").asText()).contains(reason + " limit");
    }

    @ParameterizedTest
    @CsvSource({
        "line:65, at most 64",
        "--faults -1, 0 or more",
        "--engine coq, coq",
        "--memory lots, 512m",
        "--jobs 0, 1 or more",
        "--algorithm paxos, suzuki-kasami",
        "--algorithm lamport --greedy, variants of raymond",
        "--algorithm lamport --cancel, are for raymond",
        "--algorithm lamport --engine tlc, no TLA+ spec",
        "--requests 2, rival",
        "--engine tlc --tlc-safety-only, --engine both",
        "--tlc-jar missing.jar, missing.jar",
        "--spec missing, missing"
    })
    void refusesBadInput(String arguments, String message) {
        Cli cli = Cli.run(("check " + arguments).split(" "));
        assertThat(cli.exit()).isEqualTo(2);
        assertThat(cli.out()).isEmpty();
        assertThat(cli.err()).contains(message).doesNotContain("\tat ");
    }

    /** SIGTERM takes the same way through the JVM as Ctrl-C, and here does not reach the child by itself. */
    @Test
    void aSignalLeavesNoChildAndNoLitter() throws Exception {
        Process check = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Djava.io.tmpdir=" + dir,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "check",
                        "line:14",
                        "--engine=tlc")
                .directory(dir.toFile())
                .start();
        try {
            List<ProcessHandle> children = await().atMost(Duration.ofMinutes(1))
                    .until(() -> check.children().toList(), found -> !found.isEmpty());
            assertThat(dir).isNotEmptyDirectory();
            check.toHandle().destroy();
            assertThat(check.waitFor(1, TimeUnit.MINUTES)).isTrue();
            assertThat(check.exitValue()).isNotZero();
            assertThat(children).noneMatch(ProcessHandle::isAlive);
            assertThat(dir).isEmptyDirectory();
        } finally {
            check.descendants().forEach(ProcessHandle::destroyForcibly);
            check.destroyForcibly();
        }
    }

    private Cli checkChangedSpec(String old, String replacement, String... more) throws IOException {
        Files.writeString(
                dir.resolve("Rules.tla"),
                Patch.specs("Rules.tla", old, replacement).read("Rules.tla"));
        List<String> arguments =
                new ArrayList<>(List.of("check", "line:3", "--spec", dir.toString(), "--save", dir.toString()));
        arguments.addAll(List.of(more));
        return Cli.run(arguments.toArray(String[]::new));
    }
}
