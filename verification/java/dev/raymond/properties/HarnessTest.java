package dev.raymond.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.raymond.check.model.Action;
import dev.raymond.check.model.Model;
import dev.raymond.check.model.Property.Invariant;
import dev.raymond.check.model.RaymondModel;
import dev.raymond.check.model.ResyncModel;
import dev.raymond.check.model.Run;
import dev.raymond.core.Rules;
import dev.raymond.properties.Harness.Recovery;
import dev.raymond.properties.Schedule.Pace;
import dev.raymond.properties.Scheduler.Due;
import dev.raymond.tree.Trees;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class HarnessTest {
    private static final int DELAY = 7;
    private static final int VICTIM = 2;

    private final Model line = new RaymondModel(Trees.line(4), Rules.STANDARD, false);
    private final ResyncModel faulty = new ResyncModel(Trees.line(4), Rules.STANDARD, true, Integer.MAX_VALUE);

    @Test
    void aScheduleDecidesItsRun() {
        assertThat(steps(1)).hasSizeGreaterThan(100).isEqualTo(steps(1)).isNotEqualTo(steps(2));
    }

    @ParameterizedTest
    @EnumSource
    void theLongestDelayIsReachedAndNeverExceeded(Pace pace) {
        assertThat(delays(faulty, pace))
                .extracting(Due::time)
                .contains((long) DELAY)
                .allMatch(delay -> delay >= 1 && delay <= DELAY);
    }

    @Test
    void aHostilePaceHoldsBackJustItsVictim() {
        assertThat(delays(line, Pace.SLOW_NODE))
                .allMatch(due -> due.time() == (due.action().node() == VICTIM ? DELAY : 1));
        Set<Set<Integer>> slowLinks = delays(line, Pace.SLOW_LINK).stream()
                .filter(due -> due.time() > 1)
                .map(due -> Set.of(due.action().node(), due.action().peer()))
                .collect(Collectors.toSet());
        assertThat(slowLinks).singleElement().matches(link -> link.contains(VICTIM));
    }

    @Test
    void theWaitBoundIsHeldToTheTick() {
        Schedule schedule = schedule(1, Pace.UNIFORM);
        long longest = Harness.of(line).starvationFreedom(schedule, n -> 1000).longestWait();

        assertThat(Harness.of(line).starvationFreedom(schedule, n -> longest).longestWait())
                .isEqualTo(longest);
        assertThatThrownBy(() -> Harness.of(line).starvationFreedom(schedule, n -> longest - 1))
                .hasMessageContaining("StarvationFreedom is violated");
    }

    @Test
    void theDrainBoundIsHeldToTheStep() {
        Schedule schedule = schedule(1, Pace.UNIFORM);
        int steps = Harness.of(line).deadlockFreedom(schedule, waiters -> 1000).drainSteps();

        assertThat(Harness.of(line).deadlockFreedom(schedule, waiters -> steps).drainSteps())
                .isEqualTo(steps);
        assertThatThrownBy(() -> Harness.of(line).deadlockFreedom(schedule, waiters -> steps - 1))
                .hasMessageContaining("DeadlockFreedom is violated");
    }

    @Test
    void theRecoveryBoundIsHeldToTheTick() {
        // A cold start has no half-open connection to notice, which saves one of the delays.
        ResyncModel cold = new ResyncModel(Trees.line(4), Rules.STANDARD, false, 0);
        long ticks = DELAY * (Bounds.recoveryDelays(cold.tree()) - 1);
        List<Invariant> restored = List.of(new Invariant("Restored", state -> Structure.resynchronised(cold, state)));
        Schedule schedule = schedule(1, Pace.ALL_SLOW);

        assertThat(Harness.of(cold)
                        .recovering(new Recovery(ticks, restored))
                        .safety(schedule)
                        .entries())
                .isPositive();
        assertThatThrownBy(() -> Harness.of(cold)
                        .recovering(new Recovery(ticks - 1, restored))
                        .safety(schedule))
                .hasMessageContaining("Restored is violated");
    }

    private List<Action> steps(long seed) {
        List<Action> steps = new ArrayList<>();
        Harness.of(faulty).observedBy((state, action) -> steps.add(action)).safety(schedule(seed, Pace.UNIFORM));
        return steps;
    }

    /** The fair actions of a run, each with the time for which it had been enabled. */
    private static List<Due> delays(Model model, Pace pace) {
        Scheduler scheduler = new Scheduler(model, schedule(1, pace));
        Run run = new Run(model);
        Map<Action, Long> enabledSince = new HashMap<>();
        List<Due> delays = new ArrayList<>();
        run.enabled().forEach(action -> enabledSince.put(action, 0L));
        for (Optional<Due> next = scheduler.next(run, 500); next.isPresent(); next = scheduler.next(run, 500)) {
            Due due = next.get();
            long since = enabledSince.remove(due.action());
            if (due.action().verb().fair()) {
                delays.add(new Due(due.action(), due.time() - since, 0));
            }
            run.take(due.action());
            enabledSince.keySet().retainAll(run.enabled());
            run.enabled().forEach(action -> enabledSince.putIfAbsent(action, due.time()));
        }
        return delays;
    }

    private static Schedule schedule(long seed, Pace pace) {
        return new Schedule(seed, DELAY, pace, VICTIM, 0, 20, 60, 500);
    }
}
