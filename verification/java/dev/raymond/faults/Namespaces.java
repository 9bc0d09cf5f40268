package dev.raymond.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.raymond.daemon.Children;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A machine for each node, which is a network namespace, and one more as the router between them, where nftables harms
 * the packets. The nodes speak mutual TLS.
 *
 * <p>All of it is inside a new user namespace, so it needs no root and has no power over the host's network. No
 * namespace has a name: each lasts as long as its processes, and the one that keeps it open ends with this JVM.
 */
final class Namespaces implements Network, AutoCloseable {
    private static final Pattern COUNTER = Pattern.compile("packets (\\d+)");

    /** Its address is 10.0.SUBNET.2. */
    private record Machine(Process keeper, int subnet) {}

    private final Children keepers = new Children();
    private final Process router;
    private final Map<String, Machine> machines = new HashMap<>();
    private int lastSubnet;

    /** Whether this user can make such a network here. */
    static boolean possible() throws IOException, InterruptedException {
        return new ProcessBuilder("verification/namespaces").start().waitFor() == 0;
    }

    Namespaces(Path directory, List<String> ids) throws IOException, InterruptedException {
        Authority.issue(directory, ids);
        router = keep(List.of("unshare", "--user", "--map-root-user", "--net"));
        run(router, """
                echo 1 >/proc/sys/net/ipv4/ip_forward
                nft 'add table ip faults; add chain ip faults harm { type filter hook forward priority 0; }'
                """);
        for (String id : ids) {
            plugIn(id);
        }
    }

    /** Gives the node a new machine, with an address that none of the others has. */
    void plugIn(String id) throws IOException, InterruptedException {
        do {
            lastSubnet = lastSubnet % 250 + 1;
        } while (machines.values().stream().anyMatch(other -> other.subnet() == lastSubnet));
        Machine machine = new Machine(keep(inside(router, List.of("unshare", "--net"))), lastSubnet);
        run(router, """
                ip link add name to%1$d type veth peer name eth0 netns %2$d
                ip address add 10.0.%1$d.1/24 dev to%1$d
                ip link set to%1$d up
                """.formatted(machine.subnet(), machine.keeper().pid()));
        run(machine.keeper(), """
                ip link set lo up
                ip address add 10.0.%1$d.2/24 dev eth0
                ip link set eth0 up
                ip route add default via 10.0.%1$d.1
                """.formatted(machine.subnet()));
        machines.put(id, machine);
    }

    /** Pulls the machine's cable for good, so that its neighbours do not even hear its connections close. */
    void unplug(String id) throws IOException, InterruptedException {
        Machine machine = machines.get(id);
        run(router, "ip link delete to" + machine.subnet());
        machine.keeper().destroyForcibly().waitFor();
    }

    /** The rule that drops every packet from the one group to the other. */
    String drop(Collection<String> from, Collection<String> to) {
        return between(from, to) + " counter drop";
    }

    /** The rule that answers each packet with a TCP reset, which ends the connection at the sender alone. */
    String reset(String from, String to) {
        return between(List.of(from), List.of(to)) + " meta l4proto tcp counter reject with tcp reset";
    }

    /** The rule that drops that share of all packets. */
    static String lose(int percent) {
        return "numgen random mod 100 < " + percent + " counter drop";
    }

    /** Applies the rules for so long, and returns the number of packets that they hit. */
    long harm(List<String> rules, int millis) throws IOException, InterruptedException {
        String additions = rules.stream()
                .map(rule -> "add rule ip faults harm " + rule + ";")
                .collect(Collectors.joining());
        String listing = run(
                router,
                "nft '" + additions + "'; sleep " + millis / 1000.0
                        + "; nft list chain ip faults harm; nft flush chain ip faults harm");
        return COUNTER.matcher(listing)
                .results()
                .mapToLong(counter -> Long.parseLong(counter.group(1)))
                .sum();
    }

    @Override
    public String address(String id) {
        return ip(id) + ":7001";
    }

    @Override
    public String settings() {
        return Authority.SETTING;
    }

    @Override
    public List<String> atNode(String id, List<String> command) {
        return inside(machines.get(id).keeper(), command);
    }

    /** A process may not read the {@code /proc} entries of one that is outside its user namespace. */
    @Override
    public List<String> inSight(List<String> command) {
        return inside(router, command);
    }

    @Override
    public void close() {
        keepers.close();
    }

    private String between(Collection<String> from, Collection<String> to) {
        return "ip saddr " + set(from) + " ip daddr " + set(to);
    }

    private String set(Collection<String> ids) {
        return ids.stream().map(this::ip).collect(Collectors.joining(", ", "{ ", " }"));
    }

    private String ip(String id) {
        return "10.0." + machines.get(id).subnet() + ".2";
    }

    /** Returns only once the process is in its new namespace, so that nothing meant for that is done elsewhere. */
    private Process keep(List<String> unshare) throws IOException {
        Process keeper = keepers.start(new ProcessBuilder(join(unshare, List.of("sh", "-c", "echo inside; exec cat")))
                .redirectErrorStream(true));
        assertThat(keeper.inputReader(UTF_8).readLine()).isEqualTo("inside");
        return keeper;
    }

    private static String run(Process keeper, String script) throws IOException, InterruptedException {
        return Children.output(
                new ProcessBuilder(inside(keeper, List.of("sh", "-ec", "PATH=$PATH:/usr/sbin:/sbin\n" + script))));
    }

    private static List<String> inside(Process keeper, List<String> command) {
        assertThat(keeper.isAlive()).as("the namespace is still there").isTrue();
        return join(
                List.of(
                        "nsenter",
                        "--target",
                        Long.toString(keeper.pid()),
                        "--user",
                        "--net",
                        "--preserve-credentials"),
                command);
    }

    private static List<String> join(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
