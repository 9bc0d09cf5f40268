package dev.raymond.faults;

import dev.raymond.daemon.Children;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The last release, taken from the repository's history and built by its own launcher, once, under {@code target}. */
public record ReleasedBuild(Path home) {
    public static final String COMMIT = "f2da2a4";

    /** Empty without git, or without that commit, as in a shallow clone. */
    public static Optional<ReleasedBuild> find() throws IOException, InterruptedException {
        ProcessBuilder known = new ProcessBuilder("sh", "-c", "git cat-file -e \"$0^{commit}\"", COMMIT);
        if (known.start().waitFor() != 0) {
            return Optional.empty();
        }
        ReleasedBuild build =
                new ReleasedBuild(Path.of("target", "released-" + COMMIT).toAbsolutePath());
        if (!Files.exists(build.jar())) {
            String home = Files.createDirectories(build.home()).toString();
            Children.output(new ProcessBuilder(
                    "sh", "-ec", "git archive \"$0\" | tar -x -C \"$1\"; \"$1/raymond\" --version", COMMIT, home));
        }
        return Optional.of(build);
    }

    public Path launcher() {
        return home.resolve("raymond");
    }

    Path jar() {
        return home.resolve("target/launcher/raymond.jar");
    }
}
