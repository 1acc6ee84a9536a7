package org.fieldwave.cli.simulate;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.fieldwave.cli.options.Converters;
import org.fieldwave.cli.options.FileGuard;
import org.fieldwave.cli.terminal.ExitStatus;
import org.fieldwave.cli.terminal.ProgressBar;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.cli.view.View;
import org.fieldwave.cli.view.ViewOptions;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.runtime.sim.GatewayLines;
import org.fieldwave.runtime.sim.Scenario;
import org.fieldwave.runtime.sim.Simulation;
import org.fieldwave.runtime.sim.Summary;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.upper.gateway.ProcessValue;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that {@code simulate} and {@code run} share, and the running itself. */
public final class NetworkOptions {
    private final Terminal terminal;

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            description = "How long to run. Default: as the scenario says, or on a radio until Ctrl-C.")
    private @Nullable Duration duration;

    @Option(
            names = "--hart-ip",
            paramLabel = "PORT",
            description = "Serve HART-IP from a WirelessHART gateway, in real time.")
    private @Nullable Integer hartIpPort;

    @Option(
            names = "--hart-ip-bind",
            paramLabel = "ADDRESS",
            description = "Serve it on this IP address, not on loopback. HART-IP has no security.")
    private @Nullable String hartIpAddress;

    @Option(names = "--json", description = "Print each value that reaches the gateway, as one JSON object a line.")
    private boolean json;

    @Option(
            names = "--setpoints",
            paramLabel = "FILE",
            description = "Send these setpoints, one JSON object a line; - reads them as they come on standard input.")
    private @Nullable Path setpoints;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write every frame sent to this pcapng file.")
    private @Nullable Path packetFile;

    @Option(names = "--summary", paramLabel = "FILE", description = "Write the summary as JSON; - for standard output.")
    private @Nullable Path summaryFile;

    @Option(names = "--state", paramLabel = "DIR", description = "Keep the nodes' keys and counters in this folder.")
    private @Nullable Path stateFolder;

    @Option(
            names = "--rate",
            paramLabel = "HZ",
            converter = Converters.Rate.class,
            description = "The sample rate of the recording or the radio.")
    private @Nullable Double rateHz;

    @Option(
            names = "--center",
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description = "The centre of the recording or the radio.")
    private @Nullable Double centerHz;

    @Mixin
    private ViewOptions viewOptions = new ViewOptions();

    public NetworkOptions(Terminal terminal) {
        this.terminal = terminal;
    }

    /** Adds these flags to the options, runs the scenario and reports. */
    int run(Scenario scenario, RunOptions options, FileGuard files) throws IOException {
        guard(scenario, files);
        Optional.ofNullable(duration).ifPresent(options::duration);
        Optional.ofNullable(rateHz).ifPresent(options::rateHz);
        Optional.ofNullable(centerHz).ifPresent(options::centerHz);
        Optional.ofNullable(hartIpPort)
                .ifPresent(port -> options.hartIpPort(port).realtime(true));
        Optional.ofNullable(hartIpAddress).map(this::bindAddress).ifPresent(options::hartIpAddress);
        Optional.ofNullable(packetFile).ifPresent(options::packetFile);
        Optional.ofNullable(stateFolder).ifPresent(options::stateFolder);
        Simulation simulation = new Simulation(scenario, options.notes(terminal::note));
        try (View view = viewOptions.open(scenario.name(), options.realtime(), terminal)) {
            NetworkView shown = view == null ? null : new NetworkView(view, simulation.protocol());
            if (shown != null) {
                options.frames(shown);
            }
            Summary summary = run(simulation, options);
            SummaryText.lines(summary).forEach(terminal::note);
            writeSummary(summary);
            if (shown != null) {
                shown.finish(summary);
            }
        }
        return ExitStatus.DONE;
    }

    private Summary run(Simulation simulation, RunOptions options) throws IOException {
        if (json) {
            simulation.gateway().subscribe(value -> print(value, simulation, options.realtime()));
        }
        if (setpoints != null) {
            new SetpointFeed(simulation, terminal).start(setpoints);
        }
        terminal.interrupt().onRequest(simulation::stop);
        boolean endless = options.live().isPresent() && duration == null;
        try (ProgressBar _ = ProgressBar.start(
                terminal,
                () -> endless
                        ? Double.NaN
                        : (double) simulation.elapsed().toNanos()
                                / simulation.duration().toNanos(),
                () -> Quantities.formatSeconds(simulation.elapsed().toNanos() / 1e9))) {
            return simulation.run();
        }
    }

    private void guard(Scenario scenario, FileGuard files) {
        files.reads(Path.of(scenario.name()));
        Optional.ofNullable(setpoints).ifPresent(files::reads);
        if (json) {
            files.writes("--json", Path.of("-"));
        }
        Optional.ofNullable(packetFile).ifPresent(path -> files.writes("-o", path));
        Optional.ofNullable(summaryFile).ifPresent(path -> files.writes("--summary", path));
        viewOptions.declareFiles(files);
    }

    private void print(ProcessValue value, Simulation simulation, boolean atOnce) {
        terminal.out().println(GatewayLines.format(value));
        if (atOnce && terminal.out().checkError()) {
            simulation.stop();
        }
    }

    private void writeSummary(Summary summary) throws IOException {
        if (isStandard(summaryFile)) {
            terminal.out().println(summary.toJson());
        } else if (summaryFile != null) {
            Files.writeString(summaryFile, summary.toJson() + "\n");
        }
    }

    static boolean isStandard(@Nullable Path path) {
        return path != null && path.toString().equals("-");
    }

    private InetAddress bindAddress(String text) {
        if (hartIpPort == null) {
            throw new InputException("--hart-ip-bind needs --hart-ip PORT");
        }
        try {
            return InetAddress.ofLiteral(text);
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    "--hart-ip-bind '" + text + "' is not an IP address; give one such as 192.0.2.7", e);
        }
    }
}
