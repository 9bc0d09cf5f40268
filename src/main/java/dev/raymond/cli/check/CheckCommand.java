package dev.raymond.cli.check;

import dev.raymond.batch.Batch;
import dev.raymond.batch.CheckEngine;
import dev.raymond.batch.Finding;
import dev.raymond.batch.ProgressLines;
import dev.raymond.batch.TreeChecker;
import dev.raymond.batch.TreeResult;
import dev.raymond.check.Limits;
import dev.raymond.check.tlc.Specs;
import dev.raymond.cli.DurationOption;
import dev.raymond.cli.Exit;
import dev.raymond.scenario.Setup;
import dev.raymond.text.Failure;
import dev.raymond.text.TextFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.checkerframework.checker.nullness.qual.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code raymond check}. */
@Command(
        name = "check",
        sortOptions = false,
        description =
                "Model-check the spec with TLC and the Java core with the explorer, and compare their state graphs.")
public final class CheckCommand implements Callable<Integer> {
    private static final long MAX_MODULE_BYTES = 1L << 20;

    @Spec
    private CommandSpec command = CommandSpec.create();

    @Mixin
    private Subject subject = new Subject();

    @Option(names = "--engine", paramLabel = "tlc|java|both", description = "Default: both.")
    private @Nullable CheckEngine engine;

    @Option(
            names = "--tlc-safety-only",
            description = "With both engines: TLC skips liveness, which the explorer decides on the same graph.")
    private boolean tlcSafetyOnly;

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            converter = DurationOption.class,
            description = "For the whole command. Default: 30m.")
    private Duration timeout = Duration.ofMinutes(30);

    @Option(
            names = "--memory",
            paramLabel = "SIZE",
            converter = Sizes.class,
            description = "For each run of an engine. Default: 4g.")
    private long memory = 4L << 30;

    @Option(names = "--jobs", paramLabel = "N", description = "Trees checked side by side. Default: 2, given 2 cores.")
    private int jobs = Math.min(2, Runtime.getRuntime().availableProcessors());

    @Option(
            names = "--spec",
            paramLabel = "DIR",
            description = "Use the .tla files there in place of the bundled ones.")
    private @Nullable Path specDirectory;

    @Option(
            names = "--tlc-jar",
            paramLabel = "JAR",
            description = "Use this tla2tools.jar in place of the bundled TLC.")
    private @Nullable Path tlcJar;

    @Option(names = "--save", paramLabel = "DIR", description = "Where a counterexample goes. Default: here.")
    private Path save = Path.of("");

    @Option(names = "--json", description = "Print one JSON value.")
    private boolean json;

    @Override
    public Integer call() {
        PrintWriter out = command.commandLine().getOut();
        PrintWriter err = command.commandLine().getErr();
        List<Setup> setups = subject.setups();
        TreeChecker checker = checker(err);
        CheckText text = new CheckText(json ? new PrintWriter(Writer.nullWriter()) : out);

        List<TreeResult> results = Batch.run(setups, checker, jobs, result -> text.tree(result));

        Optional<TreeResult> violated =
                results.stream().filter(result -> result.violated()).findFirst();
        Optional<Finding> finding = violated.flatMap(Finding::in);
        Optional<Path> file = finding.flatMap(found -> save(found, err));
        finding.ifPresent(found -> text.finding(found, file));
        violated.flatMap(result -> result.difference()).ifPresent(difference -> text.difference(difference));
        text.summary(results, setups.size(), setups.get(0), checker);
        if (json) {
            out.println(CheckJson.of(results, setups.size(), finding, file));
        }
        if (violated.isPresent()) {
            return Exit.VIOLATED;
        }
        return results.stream().allMatch(result -> result.ok()) ? Exit.OK : Exit.INCONCLUSIVE;
    }

    private TreeChecker checker(PrintWriter err) {
        CheckEngine chosen = engine != null ? engine : subject.rival() ? CheckEngine.JAVA : CheckEngine.BOTH;
        if (subject.rival() && chosen != CheckEngine.JAVA) {
            throw Failure.badInput("the rival algorithms have no TLA+ spec; use --engine java");
        }
        if (tlcSafetyOnly && chosen != CheckEngine.BOTH) {
            throw Failure.badInput("--tlc-safety-only goes with --engine both, where the explorer decides liveness");
        }
        if (chosen == CheckEngine.JAVA && (specDirectory != null || tlcJar != null)) {
            throw Failure.badInput("--spec and --tlc-jar are for TLC, which --engine java does not run");
        }
        if (jobs < 1) {
            throw Failure.badInput("--jobs must be 1 or more, not " + jobs);
        }
        Optional<Path> jar = Optional.ofNullable(tlcJar);
        if (jar.isPresent() && !Files.isRegularFile(jar.get())) {
            throw Failure.badInput("--tlc-jar: there is no file " + jar.get());
        }
        Specs specs = specDirectory == null ? Specs.BUNDLED : readSpecs(specDirectory);
        return new TreeChecker(
                chosen,
                subject.requests(),
                tlcSafetyOnly,
                specs,
                jar,
                Limits.of(timeout, memory),
                new ProgressLines(err));
    }

    private static Specs readSpecs(Path directory) {
        Specs specs = Specs.BUNDLED;
        try (DirectoryStream<Path> modules = Files.newDirectoryStream(directory, "*.tla")) {
            for (Path module : modules) {
                specs = specs.with(String.valueOf(module.getFileName()), TextFile.read(module, MAX_MODULE_BYTES));
            }
        } catch (IOException e) {
            throw Failure.badInput("--spec: " + directory + " is no directory that can be read");
        }
        if (specs.overlay().isEmpty()) {
            throw Failure.badInput("--spec: there is no .tla file in " + directory);
        }
        return specs;
    }

    /** The verdict stands even if the file cannot be written. */
    private Optional<Path> save(Finding finding, PrintWriter err) {
        try {
            return Optional.of(finding.save(save));
        } catch (IOException e) {
            err.println("raymond: cannot save the counterexample (" + e + "); name another directory with --save");
            return Optional.empty();
        }
    }
}
