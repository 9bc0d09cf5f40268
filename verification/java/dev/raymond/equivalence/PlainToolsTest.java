package dev.raymond.equivalence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.raymond.planted.Patch;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands that the manual gives for TLC's distributed mode and for typesetting, on a copy of {@code spec/}. */
@Tag("exhaustive")
class PlainToolsTest {
    /** The server listens on every interface, so it gets a network of its own. Its processes end with the first. */
    private static final String ALONE = "exec unshare --map-root-user --net --pid --fork --kill-child sh -ec ";

    private static final String ONLY_LOOPBACK = "ip link set lo up; test $(ip -o link | wc -l) = 1";

    /** Without a name server, Java must be told the host's address. Workers unpack the spec into their own place. */
    private static final String CLUSTER = ONLY_LOOPBACK + """

            echo "127.0.0.1 localhost $(uname -n)" > hosts
            tlc() {
              mkdir $1; tmp=$1; shift
              "$JAVA" -Xmx256m -XX:+UseParallelGC -XX:-UsePerfData -Djava.io.tmpdir=$PWD/$tmp -Duser.home=$PWD \\
                -Djava.rmi.server.hostname=127.0.0.1 -Djdk.net.hosts.file=hosts -cp "$TOOLS" "$@"
            }
            touch server.log
            (until grep -q "is ready" server.log; do sleep 0.1; done
              for worker in a b; do
                tlc $worker -Dtlc2.tool.distributed.TLCWorker.threadCount=1 \\
                  tlc2.tool.distributed.TLCWorker localhost > $worker.log 2>&1 &
              done) &
            tlc server tlc2.tool.distributed.TLCServer -config $CONFIG $MODULE 2>&1 | tee server.log
            """;

    @TempDir
    Path dir;

    @BeforeEach
    void copyTheSpec() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("spec"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Files.copy(file, dir.resolve(file.getFileName()));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"Raymond, RaymondSafety.cfg, 19492", "Resync, Resync.cfg, 2844"})
    void twoWorkersFindEveryState(String module, String config, int states) throws Exception {
        String output = distributed(module, config);
        assertThat(output).contains("No error has been found", " " + states + " distinct states found, 0 states left");
        if (module.equals("Raymond")) {
            // This model is large enough that neither worker comes too late.
            assertThat(output.lines())
                    .as(output)
                    .filteredOn(line -> line.matches("Worker: .* Sent: [1-9].*"))
                    .hasSize(2);
        }
    }

    @Test
    void theyFindASecondToken() throws Exception {
        plant("Rules", "[holder |-> head,", "[holder |-> n,");
        assertThat(distributed("Raymond", "RaymondSafety.cfg"))
                .contains("Error: The behavior up to this point", "kind |-> \"privilege\"")
                .doesNotContain("No error");
    }

    /** The manual warns of this. */
    @Test
    void theyIgnoreLivenessWithoutAWord() throws Exception {
        plant("Raymond", "WF_vars(Release(n))", "TRUE");
        assertThat(distributed("Raymond", "Raymond.cfg")).contains("No error has been found");
    }

    @Test
    void oneCommandTypesetsTheSpec() throws Exception {
        assumeTrue(shell("command -v pdflatex").exit() == 0, "there is no pdflatex");
        Ran ran = shell(
                "for m in Mutex Tree Rules Raymond Resync Fencing; do"
                        + " \"$JAVA\" -cp \"$TOOLS\" tla2tex.TLA -shade -textwidth 480 -hoffset -60 -latexCommand pdflatex $m; done");
        for (String module : List.of("Mutex", "Tree", "Rules", "Raymond", "Resync", "Fencing")) {
            assertThat(dir.resolve(module + ".pdf")).as(ran.output()).isNotEmptyFile();
            assertThat(dir.resolve(module + ".log"))
                    .content(StandardCharsets.ISO_8859_1)
                    .doesNotContain("\n! ");
        }
    }

    private record Ran(int exit, String output) {}

    private void plant(String module, String from, String to) throws IOException {
        Path file = dir.resolve(module + ".tla");
        Files.writeString(file, Patch.spec(module, from, to).applyTo(Files.readString(file)));
    }

    private String distributed(String module, String config) throws Exception {
        assumeTrue(shell(ALONE + "'" + ONLY_LOOPBACK + "'").exit() == 0, "no network namespace can be made here");
        return shell("export MODULE=" + module + " CONFIG=" + config + "; " + ALONE + "'" + CLUSTER + "'")
                .output();
    }

    private Ran shell(String script) throws Exception {
        Path output = dir.resolve("output.txt");
        ProcessBuilder builder = new ProcessBuilder("sh", "-c", script)
                .directory(dir.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        Path tools = Path.of(Class.forName("tlc2.TLC", false, getClass().getClassLoader())
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        builder.environment().put("TOOLS", tools.toString());
        builder.environment()
                .put(
                        "JAVA",
                        Path.of(System.getProperty("java.home"), "bin", "java").toString());
        Process process = builder.start();
        try {
            assertThat(process.waitFor(5, TimeUnit.MINUTES)).as(script).isTrue();
            return new Ran(process.exitValue(), Files.readString(output));
        } finally {
            process.destroyForcibly();
        }
    }
}
