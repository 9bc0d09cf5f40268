package dev.raymond.bench.measure;

import dev.raymond.bench.contender.Participant;
import dev.raymond.bench.contender.RaymondService;
import dev.raymond.bench.contender.Site;
import dev.raymond.lock.Cluster;
import dev.raymond.lock.Grant;
import dev.raymond.lock.LockNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;

/** Clusters of our lock in one JVM, with a TCP connection for each edge and a state directory for each node. */
public final class ManyNodes {
    private static final int REHEARSAL = 64;

    private ManyNodes() {}

    /** The time to start, the memory, and all nodes contending. */
    public static Map<Metric, Double> busy(int size, Timing timing) throws IOException {
        try (Site site = Site.create(size);
                Site rehearsal = Site.create(REHEARSAL)) {
            return new Jvm(site).ask(members -> {
                // Loading classes would otherwise be most of a small cluster's cost, and flatter the growth.
                start(rehearsal).forEach(LockNode::close);
                return contend(site, members, timing);
            });
        }
    }

    private static Map<Metric, Double> contend(Site site, Members members, Timing timing) throws Exception {
        double empty = Usage.heap();
        long start = System.nanoTime();
        List<LockNode> nodes = start(site);
        double startMillis = Usage.millisSince(start);
        double heap = Usage.heap() - empty;

        for (int member = 0; member < nodes.size(); member++) {
            members.add(member, RaymondService.participant(nodes.get(member)));
        }
        Section section = new Section(Jvm.sectionFile(site));
        try (Grant gate = nodes.get(0).lock(Participant.NAME).acquire()) {
            members.startContending();
        }
        Window window = Window.time(section, timing);
        Map<Metric, Double> figures = Tally.summarise(members.awaitTallies(), window.seconds());
        section.requireSound();
        figures.put(Metric.START, startMillis);
        figures.put(Metric.HEAP, heap);
        figures.put(Metric.TURN, 1e3 * nodes.size() / figures.get(Metric.HAND_OFFS));
        return figures;
    }

    /** The CPU time used while one caller holds the lock, another waits for it, and nothing else happens. */
    public static Map<Metric, Double> idle(int size, Timing timing) throws IOException {
        try (Site site = Site.create(size)) {
            return new Jvm(site).ask(unused -> rest(start(site), timing));
        }
    }

    private static Map<Metric, Double> rest(List<LockNode> nodes, Timing timing) throws Exception {
        Future<Long> waiter;
        DoubleSummaryStatistics shares;
        try (Grant held = nodes.get(1).lock(Participant.NAME).acquire()) {
            waiter = Members.spawn(RaymondService.participant(nodes.get(nodes.size() - 1))::acquire);
            Window.sleep(timing.warmUp());
            shares = Usage.threadsDuring(timing.window().multipliedBy(5));
        }
        waiter.get();
        long threads = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("raymond-"))
                .count();
        return Map.of(
                Metric.IDLE_CPU, shares.getSum(),
                Metric.BUSIEST_THREAD, shares.getMax(),
                Metric.THREADS, (double) threads);
    }

    private static List<LockNode> start(Site site) throws IOException, InterruptedException {
        Cluster cluster = RaymondService.cluster(site);
        List<LockNode> nodes = new ArrayList<>();
        for (int member = 0; member < site.size(); member++) {
            nodes.add(RaymondService.node(site, cluster, member).start());
        }
        RaymondService.awaitReady(nodes);
        return nodes;
    }
}
