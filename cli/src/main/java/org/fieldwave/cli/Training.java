package org.fieldwave.cli;

import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.fieldwave.cli.terminal.ExitStatus;
import org.fieldwave.cli.terminal.Terminal;

/**
 * Runs the usual commands once, so that the JVM can list the classes for its start-up cache. The launcher runs this
 * after each build or installation.
 */
public final class Training {
    /** A word that starts with a slash is a file in the scratch folder. */
    private static final List<String> COMMANDS = List.of(
            "--help",
            "decode --help",
            "demo -o /demo.pcapng",
            "decode /demo.pcapng --json",
            "encode /demo.pcapng -o /wide.sigmf-meta --rate 20M --ebn0 12",
            "encode /demo.pcapng -o /narrow.cf32 --rate 4M --channels 11 --ebn0 12",
            "decode /wide.sigmf-meta /wide.sigmf-meta /wide.sigmf-meta --json --summary /summary.json",
            "decode /narrow.cf32 /narrow.cf32 /narrow.cf32 --rate 4M -o /narrow.pcapng",
            "simulate wirelesshart-small --duration 10s",
            "sweep --ebn0 7 --frames 200",
            "simulate autbus-line --duration 200ms -o /bus.pcapng",
            "encode /bus.pcapng --phy autbus -o /bus.sigmf-meta",
            "decode /bus.sigmf-meta --phy autbus --json -o /heard.pcapng",
            "decode /bus.sigmf-meta --phy autbus --blocks --count 2M",
            "sweep --phy autbus --snr 25 --count 200");

    private Training() {}

    public static void main(String[] args) {
        System.exit(run(Path.of(args[0])));
    }

    /** Returns the exit status of the first command that fails, or 0. */
    static int run(Path scratch) {
        for (String command : COMMANDS) {
            String[] words = Arrays.stream(command.split(" ", -1))
                    .map(word -> word.startsWith("/") ? scratch + word : word)
                    .toArray(String[]::new);
            int status = Fieldwave.run(
                    new Terminal(OutputStream.nullOutputStream(), OutputStream.nullOutputStream()), words);
            if (status != ExitStatus.DONE) {
                return status;
            }
        }
        return ExitStatus.DONE;
    }
}
