package dev.raymond.daemon;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.raymond.text.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * A command as arguments for a shell, and the script that makes the shell become that command. The script is fixed;
 * the words are never parsed as shell text.
 *
 * <p>The JVM replaces bytes that its locale cannot decode, and under cron that is every byte above 127. A command
 * that has suffered so is read again as the bytes that it was, and reaches the shell in octal escapes.
 */
public record CommandWords(String script, List<String> words) {
    private static final char REPLACEMENT = '\uFFFD';
    private static final String RUN = "exec \"$@\"";

    /** The x keeps the shell from dropping newlines at the end of a word. */
    private static final String UNESCAPE = """
            for raymond_word do
              raymond_word=$(printf '%bx' "$raymond_word"); shift; set -- "$@" "${raymond_word%x}"
            done
            """;

    /** Requires, if any word is {@link #damaged}, that these are the last arguments of this process. */
    static CommandWords of(List<String> words) {
        if (words.stream().noneMatch(CommandWords::damaged)) {
            return new CommandWords(RUN, words);
        }
        List<String> raw = rawArguments();
        List<String> last = raw.subList(Math.max(0, raw.size() - words.size()), raw.size());
        if (!ascii(last).equals(ascii(words))) {
            throw Failure.badInput("the command holds characters that the locale cannot decode; set LC_ALL=C.UTF-8");
        }
        return new CommandWords(
                UNESCAPE + RUN, last.stream().map(CommandWords::escape).toList());
    }

    public static boolean damaged(String argument) {
        return argument.indexOf(REPLACEMENT) >= 0;
    }

    /** One char for each byte; none where the system does not tell. */
    private static List<String> rawArguments() {
        try {
            String[] parts =
                    Files.readString(Path.of("/proc/self/cmdline"), ISO_8859_1).split("\0", -1);
            return Arrays.asList(parts).subList(0, parts.length - 1);
        } catch (IOException e) {
            return List.of();
        }
    }

    private static List<String> ascii(List<String> words) {
        return words.stream().map(word -> word.replaceAll("\\P{ASCII}", "")).toList();
    }

    private static String escape(String bytes) {
        StringBuilder escaped = new StringBuilder();
        bytes.chars().forEach(b -> escaped.append(b > 127 || b == '\\' ? "\\0" + Integer.toOctalString(b) : (char) b));
        return escaped.toString();
    }
}
