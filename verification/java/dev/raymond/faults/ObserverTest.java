package dev.raymond.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.raymond.daemon.Children;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The observer's own commands, run under no lock at all. */
@Tag("faults")
class ObserverTest {
    @TempDir
    Path directory;

    private final Children children = new Children();
    private Observer observer;

    @BeforeEach
    void watch() throws IOException {
        observer = new Observer(directory, command -> command);
    }

    @AfterEach
    void killWhatIsLeft() {
        children.close();
    }

    @Test
    void acceptsTurnsAndTwoLocksAtOnce() throws Exception {
        stayInside("x", 9);
        visit("y", 1, 0).waitFor();
        visit("y", 2, 0).waitFor();
        observer.check();
        assertThat(observer.entries("test", "y")).isEqualTo(2);
    }

    @Test
    void seesAnOverlapWithAHolderThatNeverLeaves() throws Exception {
        stayInside("x", 1);
        visit("x", 2, 0).waitFor();
        assertThatThrownBy(observer::check).hasMessageContaining("two holders overlap at " + directory + "/log:2");
    }

    @Test
    void seesAnOverlapInTheOrderOfTheLogAlone() throws IOException {
        Files.writeString(directory.resolve("log"), "enter x 1 a\nenter x 2 b\nleave x 1 a\n");
        assertThatThrownBy(observer::check).hasMessageContaining("two holders overlap at " + directory + "/log:3");
    }

    @Test
    void aProbeThatIsStoppedWhileItLooksReportsNothing() throws Exception {
        Path flock = Files.writeString(directory.resolve("flock"), "#!/bin/sh\nkill $$\n");
        assertThat(flock.toFile().setExecutable(true)).isTrue();
        ProcessBuilder builder = probe("x", 1, 0);
        builder.environment().merge("PATH", directory.toString(), (path, here) -> here + ":" + path);

        assertThat(children.start(builder).waitFor()).isEqualTo(1);
        assertThat(directory.resolve("log")).isEmptyFile();
    }

    @Test
    void seesANumberThatFalls() throws Exception {
        visit("x", 5, 0).waitFor();
        visit("x", 4, 0).waitFor();
        assertThatThrownBy(observer::check).hasMessageContaining("does not rise above 5");
    }

    @Test
    void seesANumberThatIsUsedAgain() throws Exception {
        visit("x", 5, 0).waitFor();
        visit("x", 5, 0).waitFor();
        assertThatThrownBy(observer::check).hasMessageContaining("does not rise above 5");
    }

    private void stayInside(String lock, long fence) throws IOException {
        Process holder = visit(lock, fence, 60_000);
        await().atMost(Duration.ofSeconds(50)).until(() -> {
            observer.check();
            return observer.entries() == 1 && holder.children().findAny().isPresent();
        });
    }

    private Process visit(String lock, long fence, int millis) throws IOException {
        return children.start(probe(lock, fence, millis));
    }

    private ProcessBuilder probe(String lock, long fence, int millis) {
        ProcessBuilder builder = new ProcessBuilder(observer.visit("test", millis));
        builder.environment().put("RAYMOND_LOCK", lock);
        builder.environment().put("RAYMOND_FENCE", Long.toString(fence));
        return builder;
    }
}
