package dev.raymond.cli.replay;

import dev.raymond.cli.Exit;
import dev.raymond.cli.PageFile;
import dev.raymond.picture.Page;
import dev.raymond.scenario.Judge;
import dev.raymond.scenario.Judgement;
import dev.raymond.scenario.Playback;
import dev.raymond.scenario.ScenarioReader;
import dev.raymond.text.Json;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.checkerframework.checker.nullness.qual.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code raymond replay}. */
@Command(
        name = "replay",
        description = "Run a scenario on the Java core, and show each step.",
        footer = {
            "",
            "A scenario is a text file such as:",
            "  tree line:2",
            "  request 1",
            "  deliver request 1 0",
            "  deliver privilege 0 1",
            "  release 1",
            "",
            "Exits with 1 if the run violates a property, and with 2 if a step is not enabled.",
            "See docs/scenarios.md, and the examples in verification/scenarios."
        })
public final class ReplayCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Parameters(paramLabel = "SCENARIO", description = "The scenario file.")
    private Path file = Path.of("");

    @Option(
            names = "--html",
            paramLabel = "FILE",
            description = "Also write the run as one page to step through, which works offline.")
    private @Nullable Path html;

    @Option(names = "--json", description = "Print one JSON value instead of text.")
    private boolean json;

    @Override
    public Integer call() {
        PrintWriter out = spec.commandLine().getOut();
        Path page = html;
        Playback playback = Playback.of(ScenarioReader.read(file));
        if (page != null) {
            Page.requireDrawable(playback);
            PageFile.requireReplaceable(page);
        }
        if (!json) {
            // The steps before one that is not enabled are what explains it.
            ReplayText.steps(playback, out);
        }
        Judgement verdict = Judge.of(playback);
        if (page != null) {
            PageFile.write(page, Page.of(playback, verdict));
        }
        if (json) {
            out.println(Json.of(ReplayJson.of(playback, verdict)));
        } else {
            ReplayText.outcome(playback, verdict, out);
        }
        if (page != null) {
            (json ? spec.commandLine().getErr() : out).println("Wrote " + page + "; open it in a browser.");
        }
        return verdict.ok() ? Exit.OK : Exit.VIOLATED;
    }
}
