package dev.raymond.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.raymond.cli.Cli;
import dev.raymond.daemon.Children;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Five {@code raymond node} processes, each with a trace. */
final class ProcessCluster implements AutoCloseable {
    static final List<String> IDS = List.of("a", "b", "c", "d", "e");
    static final Map<String, String> PARENTS = Map.of("b", "a", "c", "a", "d", "b", "e", "b");

    private final Path directory;
    private final Network network;
    private final String settings;
    private final Function<String, List<String>> jvmOptions;
    private final Children children = new Children();
    private final Map<String, Process> nodes = new HashMap<>();

    /**
     * @param settings further lines of the cluster file
     * @param jvmOptions those of each node, with its class path
     */
    ProcessCluster(Path directory, Network network, String settings, Function<String, List<String>> jvmOptions)
            throws IOException {
        this.directory = directory;
        this.network = network;
        this.settings = settings;
        this.jvmOptions = jvmOptions;
        writeClusterFile();
    }

    /** With the addresses that the network has now. */
    void writeClusterFile() throws IOException {
        StringBuilder file = new StringBuilder(settings + network.settings() + "nodes:\n");
        for (String id : IDS) {
            file.append("  %s: {address: \"%s\", parent: %s}\n"
                    .formatted(id, network.address(id), PARENTS.getOrDefault(id, "~")));
        }
        Files.writeString(directory.resolve("cluster.yaml"), file);
    }

    Network network() {
        return network;
    }

    Path state(String id) {
        return directory.resolve(id);
    }

    Path trace(String id) {
        return directory.resolve(id + ".trace");
    }

    void start(String id, String... options) throws IOException {
        List<Object> args = new ArrayList<>(List.of("node", "--cluster", directory.resolve("cluster.yaml")));
        args.addAll(List.of("--id", id, "--state-dir", state(id), "--trace", trace(id)));
        args.addAll(List.of(options));
        nodes.put(id, launch(id, network.atNode(id, java(id, args))));
    }

    /** A {@code raymond exec} in a process of its own. */
    Process exec(String id, String lock, List<String> command) throws IOException {
        List<Object> args = new ArrayList<>(List.of("exec", "--state-dir", state(id), "--kill-after=50ms", lock, "--"));
        args.addAll(command);
        return launch("exec", java(id, args));
    }

    private List<String> java(String id, List<Object> args) {
        return Children.raymond(jvmOptions.apply(id), args.toArray()).command();
    }

    private Process launch(String log, List<String> command) throws IOException {
        return children.start(new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(
                        Redirect.appendTo(directory.resolve(log + ".log").toFile())));
    }

    /** SIGKILL for all of them, before any is waited for. */
    void kill(List<String> ids) throws InterruptedException {
        checkAlive();
        ids.forEach(id -> nodes.get(id).destroyForcibly());
        for (String id : ids) {
            nodes.remove(id).waitFor();
        }
    }

    /** SIGTERM, to which each must answer with exit code 0. */
    void stop(List<String> ids) throws InterruptedException {
        checkAlive();
        ids.forEach(id -> nodes.get(id).destroy());
        for (String id : ids) {
            assertThat(nodes.remove(id).waitFor()).as("exit code of %s", id).isZero();
        }
    }

    /** SIGTERM, and SIGKILL so much later. False if the node had ended by then. */
    boolean interruptStop(String id, int millis) throws InterruptedException {
        Process node = nodes.remove(id);
        node.destroy();
        Thread.sleep(millis);
        return node.destroyForcibly().waitFor() != 0;
    }

    void signal(String name, String id) throws IOException, InterruptedException {
        Children.signal(name, nodes.get(id));
    }

    void checkAlive() {
        nodes.forEach((id, node) -> assertThat(node.isAlive())
                .as("node %s is running; see its log in %s", id, directory)
                .isTrue());
    }

    Cli validateTraces() {
        List<String> args = new ArrayList<>(List.of("validate-trace", "--json"));
        IDS.forEach(id -> args.add(trace(id).toString()));
        return Cli.run(args.toArray(String[]::new));
    }

    /** What {@code validate-trace} reports, once it has accepted the traces of the stopped nodes. */
    JsonNode acceptedTraces() {
        Cli validation = validateTraces();
        assertThat(validation.exit()).as("%s", validation).isZero();
        assertThat(validation.json().get("unfinished")).isEmpty();
        return validation.json();
    }

    @Override
    public void close() {
        children.close();
    }
}
