package dev.raymond.proof;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs Coq's and OCaml's tools. Without them the tests fail: a proof that was not checked has not passed. */
public final class Commands {
    private static final int MINUTES = 20;

    private Commands() {}

    /** Runs a command that must succeed, with its output in a file in {@code directory}, and returns that output. */
    public static String run(Path directory, String... command) throws IOException, InterruptedException {
        Path log = Files.createTempFile(directory, "output", ".log");
        Process process = start(new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile()));
        try {
            assertThat(process.waitFor(MINUTES, TimeUnit.MINUTES))
                    .as("%s ends within %d minutes", List.of(command), MINUTES)
                    .isTrue();
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
        String output = Files.readString(log);
        assertThat(process.exitValue())
                .as("exit code of %s, which said:%n%s", List.of(command), output)
                .isZero();
        return output;
    }

    private static Process start(ProcessBuilder builder) {
        try {
            return builder.start();
        } catch (IOException e) {
            throw new AssertionError(
                    "cannot run " + builder.command().get(0)
                            + ". The proof profile needs Coq 8.16 and OCaml; on Debian 12: apt-get install coq",
                    e);
        }
    }
}
