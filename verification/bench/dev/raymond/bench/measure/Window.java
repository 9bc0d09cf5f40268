package dev.raymond.bench.measure;

import dev.raymond.bench.measure.Section.Stage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The measured part of a contended run: its length, and the CPU time that this JVM's children used in it, in all and to compile. */
record Window(double seconds, double cpuSeconds, double compilerSeconds) {
    /** Takes contending participants through their stages. */
    static Window time(Section section, Timing timing) throws InterruptedException {
        List<ProcessHandle> children = ProcessHandle.current().children().toList();
        sleep(timing.warmUp());
        Duration cpu = cpu(children);
        double compiled = compilerSeconds(children);
        long start = System.nanoTime();
        section.begin(Stage.MEASURING);
        sleep(timing.window());
        section.begin(Stage.OVER);
        return new Window(
                (System.nanoTime() - start) / 1e9,
                cpu(children).minus(cpu).toNanos() / 1e9,
                Math.max(0, compilerSeconds(children) - compiled));
    }

    static void sleep(Duration span) throws InterruptedException {
        TimeUnit.NANOSECONDS.sleep(span.toNanos());
    }

    private static Duration cpu(List<ProcessHandle> processes) {
        return processes.stream()
                .map(process -> process.info().totalCpuDuration().orElse(Duration.ZERO))
                .reduce(Duration.ZERO, Duration::plus);
    }

    /** From Linux's /proc, so not a number elsewhere. */
    private static double compilerSeconds(List<ProcessHandle> processes) {
        double seconds = 0;
        for (ProcessHandle process : processes) {
            try (Stream<Path> threads = Files.list(Path.of("/proc", Long.toString(process.pid()), "task"))) {
                seconds += threads.mapToDouble(Window::compilerSeconds).sum();
            } catch (IOException e) {
                return Double.NaN;
            }
        }
        return seconds;
    }

    private static double compilerSeconds(Path thread) {
        try {
            boolean compiler = Files.readString(thread.resolve("comm")).contains("Compiler");
            return compiler
                    ? Long.parseLong(Files.readString(thread.resolve("schedstat"))
                                    .split(" ", 2)[0])
                            / 1e9
                    : 0;
        } catch (IOException ended) {
            return 0;
        }
    }
}
