package dev.raymond.lock;

import static dev.raymond.lock.Waits.PATIENCE;
import static dev.raymond.lock.Waits.get;
import static dev.raymond.lock.Waits.state;
import static dev.raymond.lock.Waits.visit;
import static dev.raymond.lock.Waits.waiters;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.raymond.tree.Trees;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class AsyncTest {
    @AutoClose
    private final TestCluster cluster;

    AsyncTest() throws Exception {
        cluster = TestCluster.start(Trees.line(2));
    }

    @Test
    void isNotReentrantAndAnyThreadMayRelease() throws Exception {
        CompletableFuture<Grant> first = cluster.lock(0).acquireAsync();
        CompletableFuture<Grant> second = cluster.lock(0).acquireAsync();
        assertThat(first).isCompleted();
        assertThat(second).isNotDone();
        assertThatThrownBy(cluster.lock(0)::unlock).isInstanceOf(IllegalMonitorStateException.class);
        get(first.thenAcceptAsync(Grant::close));
        try (Grant grant = get(second)) {
            assertThat(grant.fence()).isGreaterThan(get(first).fence());
        }
    }

    @Test
    void cancellingWithdrawsTheRequest() throws Exception {
        try (Grant held = cluster.lock(0).acquire()) {
            assertThat(cluster.lock(1).acquireAsync().cancel(false)).isTrue();
            assertThat(state(cluster.node(1), "x").orElseThrow().queue()).isEmpty();
        }
        assertThat(visit(cluster.node(0), "x")).isEqualTo(2);
        assertThat(cluster.node(1).counters()).containsEntry("grants", 0L).containsEntry("withdrawals", 1L);
    }

    @Test
    void aTimeoutOnTheFutureWithdrawsTheRequest() throws Exception {
        try (Grant held = cluster.lock(0).acquire()) {
            assertThatThrownBy(() -> get(cluster.lock(0).acquireAsync().orTimeout(10, MILLISECONDS)))
                    .hasCauseInstanceOf(TimeoutException.class);
            waiters(cluster.node(0), "x", 0);
        }
    }

    @Test
    void aGrantThatLosesTheRaceWithCancelIsReleased() throws Exception {
        for (int round = 0; round < 300; round++) {
            Grant held = cluster.lock(0).tryAcquire(PATIENCE).orElseThrow();
            CompletableFuture<Grant> next = cluster.lock(0).acquireAsync();
            held.close();
            if (!next.cancel(false)) {
                get(next).close();
            }
        }
        assertThat(visit(cluster.node(1), "x")).isEqualTo(601);
    }

    @Test
    void aStageThatBlocksHoldsUpNoOtherLock() throws Exception {
        CompletableFuture<Void> mayGo = new CompletableFuture<>();
        CompletableFuture<String> runsOn = new CompletableFuture<>();
        cluster.pause();
        CompletableFuture<Void> stage = cluster.lock(1).acquireAsync().thenAccept(grant -> {
            runsOn.complete(Thread.currentThread().getName());
            mayGo.join();
            grant.close();
        });
        cluster.resume();
        assertThat(get(runsOn)).isEqualTo("raymond-callback");
        get(cluster.node(1).lock("other").acquireAsync()).close();
        mayGo.complete(null);
        get(stage);
    }

    @Test
    void aLongQueueOfStagesThatReleaseDoesNotOverflowTheStack() throws Exception {
        Grant held = cluster.lock(0).acquire();
        List<CompletableFuture<Void>> stages = IntStream.range(0, 10_000)
                .mapToObj(i -> cluster.lock(0).acquireAsync().thenAccept(Grant::close))
                .toList();
        held.close();
        get(CompletableFuture.allOf(stages.toArray(CompletableFuture<?>[]::new)));
        assertThat(cluster.node(0).counters()).containsEntry("grants", 10_001L);
    }
}
