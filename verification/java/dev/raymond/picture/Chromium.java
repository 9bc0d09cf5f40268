package dev.raymond.picture;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** One tab of a headless Chromium, driven through its DevTools protocol on loopback, with real input events. */
final class Chromium implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofMinutes(2);

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Map<String, Integer> KEY_CODES = Map.of(
            " ", 32, "PageUp", 33, "PageDown", 34, "End", 35, "Home", 36, "ArrowLeft", 37, "ArrowRight", 39, "Tab", 9);

    private final Process process;
    private final WebSocket socket;
    private final Map<Integer, CompletableFuture<JsonNode>> replies = new ConcurrentHashMap<>();
    private final List<JsonNode> events = new CopyOnWriteArrayList<>();
    private String session = "";
    private int calls;

    Chromium(Path profile) throws IOException {
        Path log = profile.resolve("log");
        process = new ProcessBuilder(command(profile))
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            Path address = profile.resolve("DevToolsActivePort");
            await().atMost(PATIENCE)
                    .until(() -> !process.isAlive()
                            || (Files.exists(address)
                                    && Files.readAllLines(address).size() == 2));
            if (!process.isAlive()) {
                throw new AssertionError("Chromium did not start:\n" + Files.readString(log));
            }
            socket = HttpClient.newHttpClient()
                    .newWebSocketBuilder()
                    .buildAsync(
                            URI.create("ws://127.0.0.1:" + String.join("", Files.readAllLines(address))), new Inbound())
                    .join();
            String target = call("Target.createTarget", Map.of("url", "about:blank"))
                    .get("targetId")
                    .asText();
            session = call("Target.attachToTarget", Map.of("targetId", target, "flatten", true))
                    .get("sessionId")
                    .asText();
            for (String domain : List.of("Page", "Runtime", "Log", "Network")) {
                call(domain + ".enable", Map.of());
            }
        } catch (IOException | RuntimeException | AssertionError e) {
            stop();
            throw e;
        }
    }

    private static List<String> command(Path profile) throws IOException {
        Path binary = Stream.of(
                        Objects.requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator, -1))
                .flatMap(dir -> Stream.of("chromium", "chromium-browser").map(name -> Path.of(dir, name)))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseThrow(() -> new AssertionError("the browser tests need chromium on PATH; install it"));
        List<String> command = new ArrayList<>(List.of(
                binary.toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-extensions",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--remote-debugging-port=0",
                "--user-data-dir=" + profile));
        // Chromium refuses to start its sandbox as root.
        if (Files.getOwner(profile).getName().equals("root")) {
            command.add("--no-sandbox");
        }
        command.add("about:blank");
        return command;
    }

    void resize(int width, int height) {
        call(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    }

    void reduceMotion(boolean reduce) {
        Map<String, String> feature =
                Map.of("name", "prefers-reduced-motion", "value", reduce ? "reduce" : "no-preference");
        call("Emulation.setEmulatedMedia", Map.of("features", List.of(feature)));
    }

    void downloadTo(Path directory) {
        call("Browser.setDownloadBehavior", Map.of("behavior", "allow", "downloadPath", directory.toString()));
    }

    void open(String url) {
        events.clear();
        call("Page.navigate", Map.of("url", url));
        await().atMost(PATIENCE).until(() -> !events("Page.loadEventFired").isEmpty());
    }

    /** The parameters of each such event since the page was opened. */
    List<JsonNode> events(String method) {
        return events.stream()
                .filter(event -> event.get("method").asText().equals(method))
                .map(event -> event.get("params"))
                .toList();
    }

    JsonNode eval(String expression) {
        JsonNode reply = call("Runtime.evaluate", Map.of("expression", expression, "returnByValue", true));
        if (reply.has("exceptionDetails")) {
            throw new AssertionError(expression + " failed: " + reply);
        }
        return reply.at("/result/value");
    }

    void press(String key) {
        for (String type : List.of("keyDown", "keyUp")) {
            int code = KEY_CODES.getOrDefault(key, 0);
            String text = key.length() == 1 ? key : "";
            call(
                    "Input.dispatchKeyEvent",
                    Map.of("type", type, "key", key, "text", text, "windowsVirtualKeyCode", code));
        }
    }

    void click(String selector) {
        drag(selector, 0.5, 0.5);
    }

    /** Presses, moves and releases the mouse, at shares of the element's width. */
    void drag(String selector, double from, double to) {
        JsonNode box = eval("document.querySelector('" + selector + "').getBoundingClientRect().toJSON()");
        mouse("mousePressed", box, from);
        mouse("mouseMoved", box, to);
        mouse("mouseReleased", box, to);
    }

    private void mouse(String type, JsonNode box, double share) {
        double x = box.get("x").asDouble() + share * box.get("width").asDouble();
        double y = box.get("y").asDouble() + box.get("height").asDouble() / 2;
        call("Input.dispatchMouseEvent", Map.of("type", type, "x", x, "y", y, "button", "left", "clickCount", 1));
    }

    void screenshot(Path file) throws IOException {
        Files.createDirectories(file.getParent());
        String png = call("Page.captureScreenshot", Map.of()).get("data").asText();
        Files.write(file, Base64.getDecoder().decode(png));
    }

    private JsonNode call(String method, Map<String, ?> params) {
        ObjectNode message = JSON.createObjectNode().put("id", ++calls).put("method", method);
        message.set("params", JSON.valueToTree(params));
        if (!session.isEmpty()) {
            message.put("sessionId", session);
        }
        CompletableFuture<JsonNode> pending = new CompletableFuture<>();
        replies.put(calls, pending);
        socket.sendText(message.toString(), true).join();
        JsonNode reply =
                pending.orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
        if (reply.has("error")) {
            throw new AssertionError(method + " failed: " + reply);
        }
        return reply.get("result");
    }

    @Override
    public void close() {
        // Only a browser that is asked to close removes its files from the system's temporary directory.
        socket.sendText("{\"id\":0,\"method\":\"Browser.close\"}", true).join();
        process.onExit().completeOnTimeout(process, 20, TimeUnit.SECONDS).join();
        socket.abort();
        stop();
    }

    /** Ends its child processes too, as they write to the profile while they live. */
    private void stop() {
        List<ProcessHandle> children = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        children.forEach(ProcessHandle::destroyForcibly);
    }

    private final class Inbound implements WebSocket.Listener {
        private final StringBuilder text = new StringBuilder();

        @Override
        public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
            text.append(part);
            if (last) {
                accept(text.toString());
                text.setLength(0);
            }
            from.request(1);
            return CompletableFuture.completedFuture(null);
        }

        private void accept(String whole) {
            try {
                JsonNode message = JSON.readTree(whole);
                CompletableFuture<JsonNode> pending =
                        replies.remove(message.path("id").asInt());
                if (pending != null) {
                    pending.complete(message);
                } else if (message.has("method")) {
                    events.add(message);
                }
            } catch (JsonProcessingException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
