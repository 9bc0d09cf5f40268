package dev.raymond.daemon;

/** Background threads that do not keep the JVM alive. */
final class Background {
    private Background() {}

    static Thread start(String name, Runnable task) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }
}
