package org.fieldwave.cli.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fieldwave.dsp.InputException;

/** Serves a {@link View} on loopback. It only answers questions, and only to a page that was opened on loopback. */
final class WebServer implements AutoCloseable {
    private static final int THREADS = 4;

    /** An open page asks once a second. */
    private static final Duration POLL_TIME = Duration.ofSeconds(2);

    private static final Pattern PAGE_ROUTE = Pattern.compile("/frames/(\\d{1,15})");

    /** Another site could point its own name at this machine, and then read the answers. */
    private static final Pattern LOOPBACK_HOST =
            Pattern.compile("(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d+)?", Pattern.CASE_INSENSITIVE);

    private final View view;
    private final HttpServer server;
    private final ExecutorService workers = Executors.newFixedThreadPool(
            THREADS, Thread.ofPlatform().daemon().name("fieldwave-web").factory());

    private volatile long polledNs = System.nanoTime() - POLL_TIME.toNanos();

    WebServer(View view, int port) throws IOException {
        this.view = view;
        if (port < 0 || port > 0xFFFF) {
            throw new InputException("--web " + port + " is not a port; give 1 to 65535, or 0 for any free one");
        }
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        } catch (BindException e) {
            throw new InputException("--web " + port + ": " + e.getMessage() + "; choose another port", e);
        }
        server.setExecutor(workers);
        server.createContext("/", this::answer);
        server.start();
    }

    String address() {
        return "http://localhost:" + server.getAddress().getPort() + "/";
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            String host =
                    Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst("Host"), "");
            String path = exchange.getRequestURI().getPath();
            Matcher page = PAGE_ROUTE.matcher(path);
            if (!LOOPBACK_HOST.matcher(host).matches()) {
                send(exchange, 403, "text/plain", "Open " + address());
            } else if (!exchange.getRequestMethod().equals("GET")) {
                exchange.sendResponseHeaders(405, -1);
            } else if (path.equals("/")) {
                send(exchange, 200, "text/html", Page.opening() + Page.closing());
            } else if (path.equals("/overview")) {
                polledNs = System.nanoTime();
                send(exchange, 200, "application/json", view.liveOverview());
            } else {
                Optional<String> rows = page.matches() ? view.page(Long.parseLong(page.group(1))) : Optional.empty();
                send(exchange, rows.isPresent() ? 200 : 404, "text/plain", rows.orElse("Not found"));
            }
        }
    }

    private static void send(HttpExchange exchange, int status, String type, String body) throws IOException {
        byte[] bytes = body.getBytes(UTF_8);
        exchange.getResponseHeaders().set("Content-Type", type + "; charset=utf-8");
        exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
        exchange.getResponseHeaders().set("Cache-Control", "no-store");
        exchange.sendResponseHeaders(status, bytes.length);
        exchange.getResponseBody().write(bytes);
    }

    /** A page that is open is first given time to fetch the end of the run. */
    @Override
    public void close() {
        if (System.nanoTime() - polledNs < POLL_TIME.toNanos()) {
            try {
                Thread.sleep(POLL_TIME);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
        server.stop(0);
        workers.shutdownNow();
    }
}
