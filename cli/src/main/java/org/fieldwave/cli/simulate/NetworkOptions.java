package org.fieldwave.cli.simulate;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.fieldwave.cli.options.BandOptions;
import org.fieldwave.cli.options.CaptureOption;
import org.fieldwave.cli.options.FileGuard;
import org.fieldwave.cli.options.SummaryOption;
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

    @Mixin
    private CaptureOption capture = new CaptureOption();

    @Mixin
    private SummaryOption summaryFile = new SummaryOption();

    @Option(names = "--state", paramLabel = "DIR", description = "Keep the nodes' keys and counters in this folder.")
    private @Nullable Path stateFolder;

    @Mixin
    private BandOptions band = new BandOptions();

    @Mixin
    private ViewOptions viewOptions = new ViewOptions();

    public NetworkOptions(Terminal terminal) {
        this.terminal = terminal;
    }

    /** Adds these flags to the options, runs the scenario and reports. */
    int run(Scenario scenario, RunOptions options, FileGuard files) throws IOException {
        guard(scenario, files);
        Optional.ofNullable(duration).ifPresent(options::duration);
        band.rateHz().ifPresent(options::rateHz);
        band.centerHz().ifPresent(options::centerHz);
        Optional.ofNullable(hartIpPort)
                .ifPresent(port -> options.hartIpPort(port).realtime(true));
        Optional.ofNullable(hartIpAddress).map(this::bindAddress).ifPresent(options::hartIpAddress);
        capture.file().ifPresent(options::packetFile);
        Optional.ofNullable(stateFolder).ifPresent(options::stateFolder);
        if (options.live().isEmpty()
                && options.sampleFile().isEmpty()
                && (band.rateHz().isPresent() || band.centerHz().isPresent())) {
            terminal.warn("--rate and --center choose the band of --record, and do nothing without it");
        }
        Simulation simulation = new Simulation(scenario, options.notes(terminal::note));
        try (View view = viewOptions.open(scenario.name(), options.realtime(), terminal)) {
            NetworkView shown = view == null ? null : new NetworkView(view, simulation);
            if (shown != null) {
                options.frames(shown);
            }
            Summary summary = run(simulation, options);
            SummaryText.lines(summary).forEach(terminal::note);
            summaryFile.write(terminal, summary.toJson());
            if (shown != null) {
                shown.finish(summary);
            }
        }
        return ExitStatus.DONE;
    }

    private Summary run(Simulation simulation, RunOptions options) throws IOException {
        if (json) {
            // When the reader of a pipe leaves, files are still completed, unless that means waiting in real time.
            boolean goesOn = writesFiles(options) && !options.realtime();
            simulation.gateway().subscribe(value -> {
                terminal.out().println(GatewayLines.format(value));
                if (!goesOn && terminal.out().checkError()) {
                    simulation.stop();
                }
            });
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
        capture.declareFiles(files, terminal);
        summaryFile.declareFiles(files);
        viewOptions.declareFiles(files);
    }

    private boolean writesFiles(RunOptions options) {
        return options.packetFile().isPresent()
                || options.sampleFile().isPresent()
                || summaryFile.isWanted()
                || viewOptions.isWanted();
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
