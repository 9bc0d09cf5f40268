package dev.raymond.cli.replay;

import dev.raymond.cli.PageFile;
import dev.raymond.picture.Page;
import dev.raymond.scenario.Story;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.checkerframework.checker.nullness.qual.Nullable;
import picocli.CommandLine.Option;

/** The options that write a run as a page or a figure, for every command that has a run to show. */
public final class FigureOptions {
    @Option(
            names = "--html",
            paramLabel = "FILE",
            description = "Also write the run as one page to step through, which works offline.")
    private @Nullable Path html;

    /** Whether any file is asked for. */
    public boolean wanted() {
        return html != null;
    }

    /** Call before the work: refuses a file that cannot or must not be written. */
    public void requireWritable() {
        if (html != null) {
            PageFile.requireReplaceable(html);
        }
    }

    /** Writes the files that are asked for, and says so. A run that is too large to draw is a {@code Failure}. */
    public void write(Story story, PrintWriter messages) {
        Path page = html;
        if (page != null) {
            PageFile.write(page, Page.of(story));
            messages.println("Wrote " + page + "; open it in a browser.");
        }
    }
}
