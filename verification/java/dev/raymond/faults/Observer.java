package dev.raymond.faults;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Judges a lock from outside, by what the commands that run under it do. Each takes the kernel's lock on a file, which
 * all its descendants inherit and which only their death frees, and appends to one log. So it sees an overlap even
 * with a holder that never gets to say that it left. It shares no code with the product.
 */
final class Observer {
    /** The arguments are the directory, a label, and what to do inside. A flock that is killed has seen nothing. */
    private static final String PROBE = """
            say() { echo "$1 $RAYMOND_LOCK $RAYMOND_FENCE $label" >>"$log"; }
            log=$1/log label=$2
            exec 8>>"$1/$RAYMOND_LOCK.held"
            flock -n -E 99 8
            case $? in 0) ;; 99) say overlap ;; *) exit 1 ;; esac
            eval "$3"
            """;

    private final Path directory;
    private final UnaryOperator<List<String>> place;
    private final Map<String, Long> fences = new HashMap<>();
    private final Map<String, Long> entries = new HashMap<>();
    private long position;
    private long lines;

    /** @param place makes of a command the one that runs it in the right place */
    Observer(Path directory, UnaryOperator<List<String>> place) throws IOException {
        this.place = place;
        this.directory = Files.createDirectories(directory);
        Files.createFile(directory.resolve("log"));
    }

    /** A command that stays inside for so long. */
    List<String> visit(String label, int millis) {
        return probe(label, "say enter; sleep " + millis / 1000.0 + "; say leave");
    }

    /** One that ignores SIGTERM, leaves an orphan in another session, and stays until both are killed. */
    List<String> occupy(String label) {
        return probe(label, "trap '' TERM; (setsid sleep 300 &); say enter; exec sleep 300");
    }

    private List<String> probe(String label, String inside) {
        return place.apply(List.of("sh", "-c", PROBE, "probe", directory.toString(), label, inside));
    }

    /** How often commands with this label have entered that lock, as of the last {@link #check}. */
    long entries(String label, String lock) {
        return entries.getOrDefault(label + " " + lock, 0L);
    }

    long entries() {
        return entries.values().stream().mapToLong(Long::longValue).sum();
    }

    /** Reads what is new in the log, and throws AssertionError at an overlap or a number that does not rise. */
    void check() throws IOException {
        try (RandomAccessFile log =
                new RandomAccessFile(directory.resolve("log").toFile(), "r")) {
            byte[] bytes = new byte[(int) (log.length() - position)];
            log.seek(position);
            log.readFully(bytes);
            String text = new String(bytes, US_ASCII);
            int whole = text.lastIndexOf('\n') + 1;
            position += whole;
            text.substring(0, whole).lines().forEach(this::judge);
        }
    }

    private void judge(String line) {
        String where = directory.resolve("log") + ":" + ++lines + ": " + line;
        String[] words = line.split(" ", -1);
        String lock = words[1];
        long fence = Long.parseLong(words[2]);
        long latest = fences.getOrDefault(lock, 0L);
        if (words[0].equals("enter")) {
            if (fence <= latest) {
                throw new AssertionError("the fencing number does not rise above " + latest + " at " + where);
            }
            fences.put(lock, fence);
            entries.merge(words[3] + " " + lock, 1L, Long::sum);
        } else if (words[0].equals("overlap") || fence != latest) {
            throw new AssertionError("two holders overlap at " + where);
        }
    }
}
