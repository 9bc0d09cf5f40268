package dev.raymond.bench.contender;

import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

/**
 * The scratch directory of one trial, and a loopback port for each member.
 *
 * @param ports where the others reach each member
 * @param listenPorts the same, unless a relay stands in between
 */
public record Site(File directory, List<Integer> ports, List<Integer> listenPorts)
        implements Serializable, AutoCloseable {
    public static final String LOOPBACK = "127.0.0.1";

    // Below the ports that the kernel gives to outgoing connections, which could take one before its member starts.
    private static final int FIRST_PORT = 10_000;
    private static final int LAST_PORT = 32_000;

    public Site(File directory, List<Integer> ports) {
        this(directory, ports, ports);
    }

    public static Site create(int members) throws IOException {
        return create(members, false);
    }

    public static Site create(int members, boolean relayed) throws IOException {
        int needed = relayed ? 2 * members : members;
        List<Integer> ports = new ArrayList<>();
        int port = FIRST_PORT + ThreadLocalRandom.current().nextInt((LAST_PORT - FIRST_PORT) / 2);
        for (; ports.size() < needed; port++) {
            if (port > LAST_PORT) {
                throw new IOException("there are not " + needed + " free ports on " + LOOPBACK);
            }
            if (free(port)) {
                ports.add(port);
            }
        }
        // Not the system's temporary directory, which may be in memory, where a sync to disk is free.
        Path parent = Files.createDirectories(Path.of("target", "bench").toAbsolutePath());
        Site site = new Site(
                Files.createTempDirectory(parent, "site").toFile(),
                List.copyOf(ports.subList(0, members)),
                List.copyOf(ports.subList(needed - members, needed)));
        Files.writeString(site.file("hosts"), LOOPBACK + " localhost\n");
        return site;
    }

    private static boolean free(int port) throws IOException {
        try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return true;
        } catch (BindException e) {
            return false;
        }
    }

    public int size() {
        return ports.size();
    }

    public Path file(String name) {
        return directory.toPath().resolve(name);
    }

    public String address(int member) {
        return LOOPBACK + ":" + ports.get(member);
    }

    public InetSocketAddress socket(int member) {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), ports.get(member));
    }

    public InetSocketAddress listenSocket(int member) {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), listenPorts.get(member));
    }

    public boolean relayed() {
        return !ports.equals(listenPorts);
    }

    /** The same for every contender. With a hosts file of its own, a JVM never asks a name server. */
    public List<String> jvmOptions() {
        return List.of(
                "-Djdk.net.hosts.file=" + file("hosts"),
                "-Djava.net.preferIPv4Stack=true",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=error");
    }

    public static String jdkTool(String name) {
        return Path.of(System.getProperty("java.home"), "bin", name).toString();
    }

    /** Ends the processes that this JVM has started. Trials run one at a time, so they are all the current one's. */
    public static void endProcesses() {
        List<ProcessHandle> started = ProcessHandle.current().children().toList();
        ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
        started.forEach(process -> process.onExit().join());
    }

    @Override
    public void close() throws IOException {
        endProcesses();
        try (Stream<Path> files = Files.walk(directory.toPath())) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
