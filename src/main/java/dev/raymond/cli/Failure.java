package dev.raymond.cli;

/** Ends a command with a message for the user and no stack trace. The message names cause, place and way out. */
public final class Failure extends RuntimeException {
    private final int exitCode;

    public Failure(int exitCode, String message) {
        super(message);
        this.exitCode = exitCode;
    }

    public static Failure badInput(String message) {
        return new Failure(Exit.BAD_INPUT, message);
    }

    /** Bad input on a line of a file. */
    public static Failure at(Object file, long line, String message) {
        return badInput(file + ", line " + line + ": " + message);
    }

    /** The tool itself failed, or reached a limit. */
    public static Failure ofTool(String message) {
        return new Failure(Exit.INCONCLUSIVE, message);
    }

    public int exitCode() {
        return exitCode;
    }
}
