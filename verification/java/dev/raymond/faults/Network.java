package dev.raymond.faults;

import dev.raymond.daemon.Children;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Where the nodes of a {@link ProcessCluster} run. */
interface Network {
    /** HOST:PORT. */
    String address(String id);

    /** The lines of the cluster file that this network calls for. */
    default String settings() {
        return "";
    }

    /** The command line that runs this command on the node's machine. */
    default List<String> atNode(String id, List<String> command) {
        return command;
    }

    /** The command line that runs this command where the nodes can examine its processes. */
    default List<String> inSight(List<String> command) {
        return command;
    }

    static Network loopback() {
        Map<String, Integer> ports = new HashMap<>();
        return id -> "127.0.0.1:" + ports.computeIfAbsent(id, unused -> Children.port());
    }
}
