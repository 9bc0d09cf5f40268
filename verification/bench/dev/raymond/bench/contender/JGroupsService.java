package dev.raymond.bench.contender;

import java.net.InetAddress;
import java.util.stream.IntStream;
import org.jgroups.JChannel;
import org.jgroups.protocols.FD_ALL3;
import org.jgroups.protocols.TCP;
import org.jgroups.protocols.TCPPING;
import org.jgroups.protocols.UNICAST3;
import org.jgroups.protocols.VERIFY_SUSPECT2;
import org.jgroups.protocols.pbcast.GMS;
import org.jgroups.protocols.pbcast.NAKACK2;
import org.jgroups.protocols.pbcast.STABLE;

/** CENTRAL_LOCK2, tuned for latency: no Nagle delay, no bundling, no flow control and no fragmentation. */
@SuppressWarnings({"deprecation", "removal"}) // JGroups 5.3 is the last with locks.
final class JGroupsService implements Service {
    @Override
    public Participant join(Site site, int member) throws Exception {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        TCP transport = new TCP();
        transport.setBindAddr(loopback);
        transport.setClientBindAddr(loopback);
        transport.setBindPort(site.listenPorts().get(member));
        if (site.relayed()) {
            transport.setExternalAddr(loopback);
            transport.setExternalPort(site.ports().get(member));
        }
        transport.setPortRange(0);
        transport.tcpNodelay(true);
        transport.setBundlerType("no-bundler");

        TCPPING discovery = new TCPPING();
        discovery.setInitialHosts(
                IntStream.rangeClosed(0, member).mapToObj(site::socket).toList());
        discovery.setPortRange(0);

        JChannel channel = new JChannel(
                transport,
                discovery,
                new FD_ALL3(),
                new VERIFY_SUSPECT2(),
                new NAKACK2().useMcastXmit(false),
                new UNICAST3(),
                new STABLE(),
                // The first member has nobody to find.
                new GMS().printLocalAddress(false).setJoinTimeout(member == 0 ? 1 : 30_000),
                new org.jgroups.protocols.CENTRAL_LOCK2());
        // The channel has made the handler, and connecting would start it on a multicast socket.
        transport.getDiagnosticsHandler().setEnabled(false);
        channel.name("member" + member).connect(site.directory().getName());
        if (channel.getView().size() != member + 1) {
            throw new IllegalStateException("member " + member + " joined the view " + channel.getView());
        }
        return Participant.unfenced(new org.jgroups.blocks.locking.LockService(channel).getLock(Participant.NAME));
    }
}
