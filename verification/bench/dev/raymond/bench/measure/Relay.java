package dev.raymond.bench.measure;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.HdrHistogram.Histogram;

/** Forwards loopback connections, and delays each chunk from its own arrival, as a long cable would. */
final class Relay implements AutoCloseable {
    /** A sleeping thread wakes about this late, so the last stretch is spun. */
    private static final long SPIN_NANOS = 100_000;

    private static final long PROBE_PAUSE_NANOS = 10_000_000;

    /** No bytes stand for the end of the stream. */
    @SuppressWarnings("ArrayRecordComponent") // Chunks are never compared.
    private record Chunk(long due, Socket to, byte[] bytes) {}

    private final BlockingQueue<Chunk> onTheWay = new LinkedBlockingQueue<>();
    private final Queue<Closeable> sockets = new ConcurrentLinkedQueue<>();
    private final Future<?> courier = Members.spawn(this::deliver);
    private volatile long delayNanos;

    /** None at first. */
    void delay(Duration oneWay) {
        delayNanos = oneWay.toNanos();
    }

    /** Returns where it listens, for a port of 0. */
    InetSocketAddress forward(InetSocketAddress from, InetSocketAddress to) throws IOException {
        ServerSocket server = listen(from);
        var unused = Members.spawn(() -> {
            while (true) {
                join(server.accept(), to);
            }
        });
        return (InetSocketAddress) server.getLocalSocketAddress();
    }

    private ServerSocket listen(InetSocketAddress address) throws IOException {
        ServerSocket server = new ServerSocket();
        sockets.add(server);
        server.bind(address);
        return server;
    }

    private Socket keep(Socket socket) throws IOException {
        sockets.add(socket);
        socket.setTcpNoDelay(true);
        return socket;
    }

    private void join(Socket caller, InetSocketAddress to) throws IOException {
        try {
            Socket called = keep(new Socket(to.getAddress(), to.getPort()));
            keep(caller);
            var unused = Members.spawn(() -> carry(caller, called));
            unused = Members.spawn(() -> carry(called, caller));
        } catch (IOException notListeningYet) {
            caller.close();
        }
    }

    private Void carry(Socket from, Socket to) throws IOException {
        byte[] buffer = new byte[16_384];
        try {
            for (int count; (count = from.getInputStream().read(buffer)) > 0; ) {
                onTheWay.add(new Chunk(System.nanoTime() + delayNanos, to, Arrays.copyOf(buffer, count)));
            }
            return null;
        } finally {
            onTheWay.add(new Chunk(System.nanoTime() + delayNanos, to, new byte[0]));
        }
    }

    private Void deliver() throws InterruptedException {
        while (true) {
            Chunk chunk = onTheWay.take();
            for (long left; (left = chunk.due() - System.nanoTime()) > 0; ) {
                LockSupport.parkNanos(left - SPIN_NANOS);
            }
            try {
                if (chunk.bytes().length == 0) {
                    chunk.to().close();
                } else {
                    chunk.to().getOutputStream().write(chunk.bytes());
                }
            } catch (IOException e) {
                // That end has gone, which its reader reports to the other.
            }
        }
    }

    /** The round trips of one byte to an echo behind this relay: at least one, and more until it is over. */
    Histogram probe(BooleanSupplier over) throws IOException {
        InetSocketAddress any = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
        ServerSocket echo = listen(any);
        var unused = Members.spawn(() -> {
            Socket socket = keep(echo.accept());
            return socket.getInputStream().transferTo(socket.getOutputStream());
        });
        InetSocketAddress front = forward(any, (InetSocketAddress) echo.getLocalSocketAddress());
        Socket socket = keep(new Socket(front.getAddress(), front.getPort()));
        Histogram trips = Tally.histogram();
        do {
            LockSupport.parkNanos(PROBE_PAUSE_NANOS);
            long sent = System.nanoTime();
            socket.getOutputStream().write(1);
            if (socket.getInputStream().read() < 0) {
                throw new IOException("the relay dropped its probe");
            }
            trips.recordValue(System.nanoTime() - sent);
        } while (!over.getAsBoolean());
        return trips;
    }

    @Override
    public void close() throws IOException {
        courier.cancel(true);
        for (Closeable socket : sockets) {
            socket.close();
        }
    }
}
