package dev.raymond.bench.measure;

import dev.raymond.bench.contender.Contender;
import dev.raymond.bench.contender.Service;
import dev.raymond.bench.contender.Site;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;

/** One trial of one contender: all participants at once, then one at a time. */
public final class Comparison {
    /** Before a lone acquisition, so that the last release has arrived and the threads have gone to sleep. */
    private static final long PAUSE_NANOS = 200_000;

    private final List<Jvm> jvms = new ArrayList<>();
    private final int size;

    private Comparison(int size) {
        this.size = size;
    }

    public static Map<Metric, Double> trial(Contender contender, int size, Timing timing) throws Exception {
        try (Site site = Site.create(size)) {
            Section section = new Section(Jvm.sectionFile(site));
            Comparison trial = new Comparison(size);
            trial.start(contender, site);
            Map<Metric, Double> figures = trial.contend(section, timing);

            Duration brief = timing.window().dividedBy(8);
            trial.takeTurns(brief);
            Histogram lone = trial.takeTurns(brief.multipliedBy(2));
            figures.put(Metric.LONE_P50, Tally.micros(lone, 50));
            figures.put(Metric.LONE_P99, Tally.micros(lone, 99));
            section.requireSound();
            return figures;
        }
    }

    private void start(Contender contender, Site site) throws Exception {
        contender.service().prepare(site);
        int each = contender.jvmEach() ? 1 : size;
        for (int i = 0; i < size; i += each) {
            jvms.add(new Jvm(site));
        }
        for (int i = 0; i < size; i += each) {
            int first = i;
            jvmOf(first).tell(members -> {
                Service service = contender.service();
                for (int member = first; member < first + each; member++) {
                    members.add(member, service.join(site, member));
                }
            });
        }
        // Nobody contends before everybody is connected.
        for (int member = 0; member < size; member++) {
            once(member);
        }
    }

    private Jvm jvmOf(int member) {
        return jvms.get(member % jvms.size());
    }

    private long once(int member) throws IOException {
        return jvmOf(member).ask(members -> members.once(member));
    }

    private Map<Metric, Double> contend(Section section, Timing timing) throws IOException, InterruptedException {
        for (Jvm jvm : jvms) {
            jvm.tell(Members::startContending);
        }
        Window window = Window.time(section, timing.forJvms(jvms.size()));
        List<Tally> tallies = new ArrayList<>();
        for (Jvm jvm : jvms) {
            tallies.addAll(jvm.ask(Members::awaitTallies));
        }
        Map<Metric, Double> figures = Tally.summarise(tallies, window.seconds());
        figures.put(Metric.CPU, 1e6 * window.cpuSeconds() / window.seconds() / figures.get(Metric.HAND_OFFS));
        return figures;
    }

    /** The waits of lone acquisitions, each by a participant drawn evenly from all but the last owner. */
    private Histogram takeTurns(Duration span) throws IOException {
        Histogram waits = Tally.histogram();
        Random random = new Random(size);
        int member = 0;
        once(member);
        long end = System.nanoTime() + span.toNanos();
        do {
            member = (member + 1 + random.nextInt(size - 1)) % size;
            LockSupport.parkNanos(PAUSE_NANOS);
            waits.recordValue(once(member));
        } while (System.nanoTime() - end < 0);
        return waits;
    }
}
