package dev.raymond.faults;

import static dev.raymond.Manual.block;
import static org.assertj.core.api.Assertions.assertThat;

import dev.raymond.daemon.Children;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the example of {@code docs/cluster.md} as it stands, but for its ports. */
@Tag("faults")
class ClusterManualTest {
    @TempDir
    Path directory;

    @Test
    void theExampleRuns() throws Exception {
        assertThat(run(example())).startsWith(expectedOutput());
    }

    /** With the reference cluster file's TLS line, and certificates made as {@code docs/lock.md} says. */
    @Test
    void theExampleRunsOverTls() throws Exception {
        String tls = block("docs/reference/cluster-file.md", "yaml", "tls:")
                .lines()
                .filter(line -> line.startsWith("tls:"))
                .collect(Collectors.joining());
        String script = block("docs/lock.md", "sh", "openssl req") + example().replace("nodes:\n", tls + "\nnodes:\n");
        assertThat(run(script)).startsWith(expectedOutput());
    }

    /** The root dies with the token and the highest number, and b runs on throughout. */
    @Test
    void theReplacementWorks() throws Exception {
        String example = example();
        String script = example.substring(0, example.indexOf("kill "))
                + """
                raymond exec --state-dir a backup -- true
                kill -s KILL $a; wait $a || :
                sed -i '/^  a:/s/:[0-9]*"/:%d"/' cluster.yaml
                raymond status --state-dir b | grep generation
                %s & a=$!
                raymond exec --state-dir b backup -- sh -c 'echo $RAYMOND_FENCE'
                raymond status --state-dir b | grep generation
                kill $a $b; wait
                """.formatted(
                                Children.port(),
                                block("docs/cluster.md", "sh", "--generation").strip());
        assertThat(run(script)).endsWith("  generation 0\n" + ((1L << 48) + 1) + "\n  generation 1\n");
    }

    private static String example() throws IOException {
        return block("docs/cluster.md", "sh", "raymond node")
                .replace(":7001", ":" + Children.port())
                .replace(":7002", ":" + Children.port());
    }

    /** The number of steps depends on who sees whom stop. */
    private static String expectedOutput() throws IOException {
        String shown = block("docs/cluster.md", "text", "accepted:");
        return shown.substring(0, shown.indexOf(" took all"));
    }

    private String run(String script) throws Exception {
        String java = Children.raymond().command().stream()
                .map(word -> "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" "));
        Path launcher = Files.writeString(directory.resolve("raymond"), "#!/bin/sh\nexec " + java + " \"$@\"\n");
        assertThat(launcher.toFile().setExecutable(true)).isTrue();
        ProcessBuilder builder = new ProcessBuilder("sh", "-ec", script)
                .directory(directory.toFile())
                .redirectOutput(directory.resolve("out").toFile())
                .redirectError(directory.resolve("err").toFile());
        builder.environment().merge("PATH", directory.toString(), (path, here) -> here + ":" + path);
        try (Children children = new Children()) {
            // A script that fails takes its nodes with it.
            builder.command().set(2, "trap 'kill ${a:-} ${b:-} 2>/dev/null || :' EXIT\n" + script + "trap - EXIT\n");
            Process shell = children.start(builder);
            assertThat(shell.waitFor(5, TimeUnit.MINUTES) && shell.exitValue() == 0)
                    .as(Files.readString(directory.resolve("err")))
                    .isTrue();
        }
        return Files.readString(directory.resolve("out"));
    }
}
