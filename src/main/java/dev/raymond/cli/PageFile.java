package dev.raymond.cli;

import dev.raymond.text.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** The file that {@code --html} names. */
public final class PageFile {
    private PageFile() {}

    /** Call before the work. A slip such as {@code --html walk.scenario} must not cost a scenario or a tree. */
    public static void requireReplaceable(Path page) {
        Path directory = page.toAbsolutePath().getParent();
        if (directory == null || Files.isDirectory(page)) {
            throw Failure.badInput(page + " is a directory; give --html the name of a file");
        }
        if (!Files.isDirectory(directory)) {
            throw Failure.badInput(page + " cannot be written: its directory does not exist; give --html another name");
        }
        if (Files.isRegularFile(page) && !emptyOrHtml(page)) {
            throw Failure.badInput(page + " exists and is no HTML page, so it is left as it is;"
                    + " remove it, or give --html another name");
        }
    }

    public static void write(Path page, String text) {
        try {
            Files.writeString(page, text);
        } catch (AccessDeniedException e) {
            throw Failure.badInput(page + " cannot be written: no permission");
        } catch (IOException e) {
            throw Failure.ofTool(page + " cannot be written: " + e.getMessage());
        }
    }

    private static boolean emptyOrHtml(Path page) {
        try (InputStream in = Files.newInputStream(page)) {
            String start = new String(in.readNBytes(64), StandardCharsets.UTF_8)
                    .strip()
                    .toLowerCase(Locale.ROOT);
            return start.isEmpty()
                    || start.startsWith("<!doctype html")
                    || page.toString().endsWith(".html");
        } catch (IOException e) {
            throw Failure.badInput(page + " exists and cannot be read; give --html another name");
        }
    }
}
