package org.fieldwave.cli.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Objects;

/** The HTML around the data. Its policy lets only its own script run, and lets that load nothing from elsewhere. */
final class Page {
    private static final List<String> SCRIPTS =
            List.of("draw.js", "signal.js", "topology.js", "schedule.js", "figures.js", "frames.js", "view.js");

    private Page() {}

    /** All that comes before the data. */
    static String opening() throws IOException {
        String policy = "default-src 'none'; connect-src 'self'; style-src 'unsafe-inline'; script-src 'sha256-"
                + sha256(script()) + "'";
        return resource("view.html").replace("{policy}", policy).replace("{style}", resource("view.css"));
    }

    /** Data for the script, which cannot end its element: Base64 has no '<', and in JSON that is escaped. */
    static String data(String kind, String text) {
        return "<script type=\"text/plain\" class=\"" + kind + "\">" + text.replace("<", "\\u003c") + "</script>\n";
    }

    static String closing() throws IOException {
        return "<script>" + script() + "</script>\n</body>\n</html>\n";
    }

    private static String script() throws IOException {
        StringBuilder script = new StringBuilder("\"use strict\";\n");
        for (String name : SCRIPTS) {
            script.append(resource(name));
        }
        return script.toString();
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name))) {
            // A browser hashes a script after it has made its line ends plain.
            return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
        }
    }

    private static String sha256(String text) {
        try {
            return Base64.getEncoder()
                    .encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
