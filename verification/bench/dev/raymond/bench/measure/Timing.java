package dev.raymond.bench.measure;

import java.io.Serializable;
import java.time.Duration;

/** How long a trial warms up, and how long it measures contention. Its other spans are fractions of these. */
public record Timing(Duration warmUp, Duration window) implements Serializable {
    /** Each JVM compiles for itself, so those that have to share a core warm up more slowly. */
    Timing forJvms(int jvms) {
        int cores = Runtime.getRuntime().availableProcessors();
        return new Timing(warmUp.multipliedBy(Math.max(jvms, cores)).dividedBy(cores), window);
    }
}
