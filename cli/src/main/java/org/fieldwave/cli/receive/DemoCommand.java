package org.fieldwave.cli.receive;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.fieldwave.captures.Input;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.cli.terminal.ExitStatus;
import org.fieldwave.cli.terminal.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code fieldwave demo}: decodes captures/samples/demo.sigmf-meta, which the jar carries. */
@Command(name = "demo", description = "Decode a small bundled recording and show its frames.")
public final class DemoCommand implements Callable<Integer> {
    private static final List<String> FILES = List.of("demo.sigmf-meta", "demo.sigmf-data");

    private final Terminal terminal;

    @Mixin
    private ReceiveOptions receive;

    public DemoCommand(Terminal terminal) {
        this.terminal = terminal;
        receive = new ReceiveOptions(terminal);
    }

    @Override
    public Integer call() throws IOException {
        Path folder = Files.createTempDirectory("fieldwave");
        try {
            for (String name : FILES) {
                try (InputStream bundled = Objects.requireNonNull(DemoCommand.class.getResourceAsStream(name))) {
                    Files.copy(bundled, folder.resolve(name));
                }
            }
            terminal.note(
                    "Decoding a synthetic recording of channels 11 to 14: 20 Msps of 8-bit samples, as a HackRF gives.");
            try (Input input = Input.open(folder.resolve(FILES.getFirst()), Overrides.NONE, terminal::warn)) {
                receive.run(run -> run.read(input));
            }
            terminal.note("Next, one of your own: fieldwave decode FILE -o frames.pcapng");
            return ExitStatus.DONE;
        } finally {
            for (String name : FILES) {
                Files.deleteIfExists(folder.resolve(name));
            }
            Files.delete(folder);
        }
    }
}
