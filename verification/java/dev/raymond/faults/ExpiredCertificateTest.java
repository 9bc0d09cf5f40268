package dev.raymond.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.raymond.cli.Cli;
import dev.raymond.daemon.Children;
import dev.raymond.daemon.Daemon;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("faults")
class ExpiredCertificateTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    @TempDir
    Path directory;

    private final CompletableFuture<Boolean> stop = new CompletableFuture<>();

    @Test
    void statusNamesTheExpiryAndARenewalNeedsNoRestart() throws Exception {
        Authority.issue(directory, List.of("a", "b"));
        Files.writeString(
                directory.resolve("cluster.yaml"),
                Authority.SETTING
                        + "nodes:\n  a: 127.0.0.1:%d\n  b: 127.0.0.1:%d\n".formatted(Children.port(), Children.port()));
        byte[] renewed = Files.readAllBytes(directory.resolve("b.crt"));
        try (Daemon a = open("a")) {
            Instant expiry = Instant.now().plusSeconds(5).truncatedTo(ChronoUnit.SECONDS);
            Authority.reissue(directory, "b", expiry);
            try (Daemon b = open("b")) {
                serve(b);
                await().atMost(PATIENCE).until(() -> status().contains("b.crt expired at " + expiry));
                assertThat(status()).contains("certificate valid until " + expiry);

                serve(a);
                await().atMost(PATIENCE).until(() -> exec("1ms").err().contains("b.crt expired at"));
                assertThat(exec("1ms").err()).doesNotContain("mend the network");

                Files.write(directory.resolve("b.crt"), renewed);
                assertThat(exec("1m").exit()).isZero();
            }
        } finally {
            stop.complete(true);
        }
    }

    private Daemon open(String id) {
        return Daemon.open(directory.resolve("cluster.yaml"), id, directory.resolve(id), Optional.empty(), 0, 0);
    }

    private void serve(Daemon daemon) {
        new Thread(() -> daemon.run(stop)).start();
    }

    private String status() {
        return Cli.run("status", "--state-dir", directory + "/b").out();
    }

    private Cli exec(String timeout) {
        return Cli.run("exec", "--state-dir", directory + "/b", "--timeout", timeout, "x", "--", "true");
    }
}
