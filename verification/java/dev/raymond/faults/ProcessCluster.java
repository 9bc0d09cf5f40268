package dev.raymond.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.raymond.daemon.Children;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Five {@code raymond node} processes on loopback, each with a trace, and a {@link Proxy} on every edge. */
final class ProcessCluster implements AutoCloseable {
    static final List<String> IDS = List.of("a", "b", "c", "d", "e");
    static final Map<String, String> PARENTS = Map.of("b", "a", "c", "a", "d", "b", "e", "b");
    static final int LINK_TIMEOUT_MILLIS = 400;

    private final Path directory;
    private final List<String> jvmOptions;
    private final Children children = new Children();
    private final Map<String, Process> nodes = new HashMap<>();
    private final Map<String, Proxy> uplinks = new HashMap<>();

    ProcessCluster(Path directory, List<String> jvmOptions) throws IOException {
        this.directory = directory;
        this.jvmOptions = jvmOptions;
        Map<String, Integer> ports = new HashMap<>();
        IDS.forEach(id -> ports.put(id, Children.port()));
        for (String id : IDS) {
            Map<String, Integer> view = new HashMap<>(ports);
            String parent = PARENTS.get(id);
            if (parent != null) {
                uplinks.put(id, new Proxy(ports.get(parent)));
                view.put(parent, uplinks.get(id).port());
            }
            StringBuilder file = new StringBuilder("link-timeout: " + LINK_TIMEOUT_MILLIS + "ms\nnodes:\n");
            for (String node : IDS) {
                file.append("  " + node + ": {address: \"127.0.0.1:" + view.get(node) + "\", parent: "
                        + PARENTS.getOrDefault(node, "~") + "}\n");
            }
            Files.writeString(directory.resolve(id + ".yaml"), file);
        }
    }

    Path state(String id) {
        return directory.resolve(id);
    }

    Path trace(String id) {
        return directory.resolve(id + ".trace");
    }

    Proxy uplink(String child) {
        return uplinks.get(child);
    }

    void start(String id) throws IOException {
        Path cluster = directory.resolve(id + ".yaml");
        nodes.put(
                id,
                launch(id, "node", "--cluster", cluster, "--id", id, "--state-dir", state(id), "--trace", trace(id)));
    }

    /** A {@code raymond exec} in a process of its own. */
    Process exec(String id, String lock, List<String> command) throws IOException {
        List<Object> args = new ArrayList<>(List.of("exec", "--state-dir", state(id), "--kill-after=50ms", lock, "--"));
        args.addAll(command);
        return launch("exec", args.toArray());
    }

    private Process launch(String log, Object... args) throws IOException {
        return children.start(Children.raymond(jvmOptions, args)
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

    void signal(String name, String id) throws IOException, InterruptedException {
        Children.signal(name, nodes.get(id));
    }

    void checkAlive() {
        nodes.forEach((id, node) -> assertThat(node.isAlive())
                .as("node %s is running; see its log in %s", id, directory)
                .isTrue());
    }

    /** SIGTERM, to which each must answer with exit code 0. */
    void stop() throws InterruptedException {
        nodes.values().forEach(Process::destroy);
        for (Process node : nodes.values()) {
            assertThat(node.waitFor()).isZero();
        }
        nodes.clear();
    }

    @Override
    public void close() throws IOException {
        children.close();
        for (Proxy proxy : uplinks.values()) {
            proxy.close();
        }
    }
}
