package dev.raymond.bench.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import dev.raymond.bench.contender.Participant;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MeasurementTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private Path file;
    private Section section;

    @BeforeEach
    void open(@TempDir Path directory) throws IOException {
        file = directory.resolve("section");
        section = new Section(file);
    }

    private boolean visit(int member, long fence) {
        boolean handOff = section.enter(member, fence);
        section.leave();
        return handOff;
    }

    @Test
    void onlyAChangeOfOwnerIsAHandOff() {
        assertThat(Stream.of(0, 0, 1, 1, 1, 0, 2).map(member -> visit(member, Participant.NO_FENCE)))
                .containsExactly(false, false, true, false, false, true, true);
        section.requireSound();
    }

    @Test
    void anOverlapShowsThroughAnotherMappingOfTheFile() throws IOException {
        section.enter(0, 1);
        new Section(file).enter(1, 2);
        assertThatThrownBy(section::requireSound).hasMessageStartingWith("exclusion failed: 1 ");
    }

    @Test
    void aFencingNumberMustRise() {
        visit(0, 5);
        visit(1, 9);
        section.requireSound();
        visit(0, 9);
        assertThatThrownBy(section::requireSound).hasMessageStartingWith("fencing failed: 1 ");
    }

    @Test
    void theMeasuredLoopCatchesALockThatExcludesNobody() throws Exception {
        Members members = contending(Participant.unfenced(() -> {}, () -> {}));
        try {
            await().atMost(PATIENCE)
                    .untilAsserted(
                            () -> assertThatThrownBy(section::requireSound).hasMessageStartingWith("exclusion failed"));
        } finally {
            section.begin(Section.Stage.OVER);
            members.awaitTallies();
        }
    }

    @Test
    void theMeasuredLoopPassesARealLockAndLeavesOutTheWarmUp() throws Exception {
        ReentrantLock lock = new ReentrantLock(true);
        AtomicLong releases = new AtomicLong();
        Members members = contending(Participant.unfenced(lock::lock, () -> {
            long count = releases.incrementAndGet();
            if (count == 100 || count == 1100) {
                section.begin(count == 100 ? Section.Stage.MEASURING : Section.Stage.OVER);
            }
            // Each participant waits for the other to queue, so they alternate.
            while (count < 1100 && !lock.hasQueuedThreads()) {
                LockSupport.parkNanos(1000);
            }
            lock.unlock();
        }));
        assertThat(Tally.summarise(members.awaitTallies(), 1))
                .containsEntry(Metric.ACQUISITIONS, 1000.0)
                .containsEntry(Metric.HAND_OFFS, 1000.0)
                .containsEntry(Metric.FAIRNESS_OF_HAND_OFFS, 1.0);
        section.requireSound();
    }

    private Members contending(Participant lock) {
        Members members = new Members(section);
        members.add(0, lock);
        members.add(1, lock);
        members.startContending();
        return members;
    }

    @Test
    void fairnessIsJainsIndex() {
        assertThat(Tally.jain(7, 7, 7)).isEqualTo(1);
        assertThat(Tally.jain(9, 0, 0, 0)).isEqualTo(0.25);
        assertThat(Tally.jain(1, 2, 3)).isCloseTo(6.0 / 7, within(1e-12));
    }

    @Test
    void aBurstOfReacquisitionsImprovesNeitherRateNorWaitAndCostsFairness() {
        Tally hog = new Tally();
        Tally other = new Tally();
        for (int micros = 1; micros <= 100; micros++) {
            (micros % 2 == 0 ? hog : other).count(true, micros * 1000L);
        }
        for (int i = 0; i < 99_900; i++) {
            hog.count(false, 50);
        }
        Map<Metric, Double> figures = Tally.summarise(List.of(hog, other), 2);
        assertThat(figures)
                .containsEntry(Metric.HAND_OFFS, 50.0)
                .containsEntry(Metric.ACQUISITIONS, 50_000.0)
                .containsEntry(Metric.FAIRNESS_OF_HAND_OFFS, 1.0);
        assertThat(figures.get(Metric.WAIT_P50)).isCloseTo(50, withinPercentage(1));
        assertThat(figures.get(Metric.WAIT_P99)).isCloseTo(99, withinPercentage(1));
        assertThat(figures.get(Metric.FAIRNESS_OF_ACQUISITIONS)).isCloseTo(0.5, within(0.001));
    }

    @Test
    void aSpinningThreadIsSeenAsBusy() throws Exception {
        AtomicBoolean stop = new AtomicBoolean();
        Future<Boolean> spinner = Members.spawn(() -> {
            while (!stop.get()) {
                Thread.onSpinWait();
            }
            return true;
        });
        try {
            await().atMost(PATIENCE)
                    .pollInSameThread()
                    .until(() -> Usage.threadsDuring(Duration.ofMillis(50)).getMax() > 10);
        } finally {
            stop.set(true);
            spinner.get();
        }
    }

    @Test
    void theRelayDelaysBothWays() throws Exception {
        try (Relay relay = new Relay()) {
            relay.delay(Duration.ofMillis(100));
            assertThat(Tally.micros(relay.probe(() -> true), 50)).isGreaterThanOrEqualTo(200_000);
        }
    }
}
