package org.fieldwave.cli.view;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import org.fieldwave.cli.Cli;

/** One tab of headless Chromium, steered by its DevTools protocol. All that would reach for the network is off. */
final class Browser implements AutoCloseable, WebSocket.Listener {
    private static final long PATIENCE_NS = 30_000_000_000L;

    private final Process chromium;
    private final HttpClient http = HttpClient.newHttpClient();
    private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
    private final StringBuilder partial = new StringBuilder();
    private final WebSocket socket;

    Browser(Path profile) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                "chromium",
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
                "--user-data-dir=" + profile,
                "--window-size=1300,1000",
                "--remote-debugging-port=0"));
        // Chromium will not start as root with its sandbox on.
        if (System.getProperty("user.name").equals("root")) {
            command.add("--no-sandbox");
        }
        chromium = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        Path portFile = profile.resolve("DevToolsActivePort");
        while (!Files.exists(portFile) || Files.readAllLines(portFile).size() < 2) {
            assertThat(chromium.isAlive()).as("Chromium runs").isTrue();
            Thread.sleep(20);
        }
        URI newTab =
                URI.create("http://127.0.0.1:" + Files.readAllLines(portFile).getFirst() + "/json/new?about:blank");
        String tab = http.send(
                        HttpRequest.newBuilder(newTab)
                                .PUT(HttpRequest.BodyPublishers.noBody())
                                .build(),
                        HttpResponse.BodyHandlers.ofString())
                .body();
        socket = http.newWebSocketBuilder()
                .buildAsync(
                        URI.create(
                                Cli.parseJson(tab).get("webSocketDebuggerUrl").asText()),
                        this)
                .join();
    }

    /** Returns once the page has drawn itself. */
    void open(String url) throws InterruptedException {
        call("Page.navigate", "url", url);
        await("location.href === '" + url + "' && document.body?.dataset.drawn === 'yes'");
    }

    String evaluate(String script) throws InterruptedException {
        return call("Runtime.evaluate", "expression", script)
                .at("/result/result/value")
                .asText();
    }

    String textOf(String selector) throws InterruptedException {
        return evaluate("document.querySelector('" + selector + "').innerText");
    }

    void await(String condition) throws InterruptedException {
        long startNs = System.nanoTime();
        while (!evaluate(condition).equals("true")) {
            assertThat(System.nanoTime() - startNs).as(condition).isLessThan(PATIENCE_NS);
            Thread.sleep(20);
        }
    }

    private JsonNode call(String method, String name, String value) throws InterruptedException {
        ObjectNode request = JsonNodeFactory.instance.objectNode().put("id", 1).put("method", method);
        request.putObject("params").put(name, value);
        socket.sendText(request.toString(), true).join();
        JsonNode message;
        do {
            message = Cli.parseJson(messages.take());
        } while (!message.has("id"));
        return message;
    }

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
        partial.append(text);
        if (last) {
            messages.add(partial.toString());
            partial.setLength(0);
        }
        return WebSocket.Listener.super.onText(from, text, last);
    }

    @Override
    public void close() {
        http.shutdownNow();
        List<ProcessHandle> helpers = chromium.descendants().toList();
        chromium.destroyForcibly().onExit().join();
        helpers.forEach(ProcessHandle::destroyForcibly);
    }
}
