package org.fieldwave.cli.simulate;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import org.fieldwave.captures.io.ByteStream;
import org.fieldwave.captures.io.TextFile;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.dsp.InputException;
import org.fieldwave.runtime.sim.GatewayLines;
import org.fieldwave.runtime.sim.Simulation;

/** Hands a file of setpoints to a gateway. A file is checked whole before the run; standard input is read as it comes. */
final class SetpointFeed {
    private static final int MAX_FILE_BYTES = 16 << 20;

    private final Simulation simulation;
    private final Terminal terminal;
    private int lineNumber;

    SetpointFeed(Simulation simulation, Terminal terminal) {
        this.simulation = simulation;
        this.terminal = terminal;
    }

    void start(Path file) {
        if (ByteStream.isStandardStream(file)) {
            Thread.ofPlatform().daemon().name("fieldwave-setpoints").start(() -> follow(file));
        } else {
            TextFile.read(file, MAX_FILE_BYTES).lines().forEach(line -> take(file.toString(), line));
        }
    }

    private void follow(Path input) {
        try (BufferedReader lines = TextFile.reader(ByteStream.open(input))) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                try {
                    take("standard input", line);
                } catch (InputException e) {
                    terminal.warn(String.valueOf(e.getMessage()));
                }
            }
        } catch (IOException | InputException e) {
            terminal.warn("no more setpoints are read: " + e.getMessage());
        }
    }

    private void take(String source, String line) {
        lineNumber++;
        if (line.isBlank()) {
            return;
        }
        try {
            GatewayLines.Setpoint setpoint = GatewayLines.parseSetpoint(line);
            simulation.at(setpoint.time(), () -> send(setpoint));
        } catch (InputException e) {
            throw new InputException(source + ", line " + lineNumber + ": " + e.getMessage(), e);
        }
    }

    private void send(GatewayLines.Setpoint setpoint) {
        var _ = simulation
                .gateway()
                .writeSetpoint(setpoint.device(), setpoint.value())
                .thenAccept(sent -> {
                    if (!sent) {
                        terminal.warn(
                                "setpoint not sent: no device '" + setpoint.device() + "' that takes one has joined");
                    }
                });
    }
}
