package dev.raymond.picture;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.raymond.cli.Cli;
import dev.raymond.cli.Exit;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;

/** What the tests of the page share: a browser, and that no page fails or fetches. Pictures go to {@code target/screenshots}. */
@Tag("browser")
abstract class InBrowser {
    static final long SEED = 7;

    @TempDir
    static Path profile;

    static Chromium browser;

    @TempDir
    Path dir;

    @BeforeAll
    static void start() throws IOException {
        browser = new Chromium(profile);
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.close();
        }
    }

    @BeforeEach
    void asOnAProjector() {
        browser.resize(1280, 720);
        browser.reduceMotion(true);
    }

    @AfterEach
    void nothingFailedAndNothingWasFetched() {
        assertThat(browser.events("Runtime.exceptionThrown")).isEmpty();
        assertThat(browser.events("Log.entryAdded")).isEmpty();
        assertThat(browser.events("Network.requestWillBeSent"))
                .map(event -> event.at("/request/url").asText())
                .filteredOn(url -> !url.startsWith("data:"))
                .singleElement()
                .asString()
                .startsWith("file:");
    }

    void open(Path scenario, String fragment) {
        Path page = dir.resolve("page.html");
        Cli run = Cli.run("replay", scenario.toString(), "--html", page.toString());
        assertThat(run.exit()).as(run.err()).isIn(Exit.OK, Exit.VIOLATED);
        browser.open(page.toUri() + fragment);
    }

    static Path shipped(String name) {
        return Path.of("verification", "scenarios", name + ".scenario");
    }

    /** The text of each matching element that is displayed. */
    static List<String> texts(String selector) {
        return strings(browser.eval("[...document.querySelectorAll('" + selector
                + "')].filter((e) => e.checkVisibility()).map((e) => e.textContent)"));
    }

    static List<String> strings(JsonNode array) {
        List<String> strings = new ArrayList<>();
        array.forEach(item -> strings.add(item.asText()));
        return strings;
    }

    static void picture(String name) throws IOException {
        browser.screenshot(Path.of("target", "screenshots", name + ".png"));
    }
}
