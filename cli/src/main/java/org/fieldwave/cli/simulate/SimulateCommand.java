package org.fieldwave.cli.simulate;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.fieldwave.cli.options.Converters;
import org.fieldwave.cli.options.FileGuard;
import org.fieldwave.cli.terminal.ExitStatus;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.dsp.InputException;
import org.fieldwave.runtime.sim.Scenario;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fieldwave simulate}. */
@Command(name = "simulate", description = "Run a whole network, from a TOML file or a built-in scenario.")
public final class SimulateCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(arity = "0..1", paramLabel = "SCENARIO", description = "A TOML file, or a name from --list.")
    private @Nullable String scenario;

    @Option(names = "--list", description = "List the built-in scenarios.")
    private boolean list;

    @Option(names = "--print", description = "Print the scenario's TOML, to edit, instead of running it.")
    private boolean print;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same run. Default: 1.")
    private @Nullable Long seed;

    @Option(
            names = "--medium",
            paramLabel = "frame|iq",
            description = "Pass whole frames (the default), or samples through the real modem.")
    private RunOptions.Medium medium = RunOptions.Medium.FRAME;

    @Option(
            names = "--loss",
            paramLabel = "P",
            converter = Converters.Chance.class,
            description = "Lose each frame on each link with this chance, 0 to 1.")
    private @Nullable Double loss;

    @Option(names = "--realtime", description = "Keep pace with the wall clock.")
    private boolean realtime;

    @Option(
            names = "--record",
            paramLabel = "FILE",
            description = "Write the medium's samples to this recording, in the band of --rate and --center.")
    private @Nullable Path sampleFile;

    @Mixin
    private NetworkOptions network;

    public SimulateCommand(Terminal terminal) {
        this.terminal = terminal;
        network = new NetworkOptions(terminal);
    }

    @Override
    public Integer call() throws IOException {
        if (list) {
            for (String name : Scenario.builtInNames()) {
                terminal.out().printf("%-25s %s%n", name, Scenario.builtIn(name).description());
            }
            return ExitStatus.DONE;
        }
        if (scenario == null) {
            throw new InputException(
                    "name a scenario: a TOML file, or one of " + String.join(", ", Scenario.builtInNames()));
        }
        if (print) {
            terminal.out().print(Scenario.find(scenario).text());
            return ExitStatus.DONE;
        }
        RunOptions options = new RunOptions().medium(medium).realtime(realtime);
        Optional.ofNullable(seed).ifPresent(options::seed);
        Optional.ofNullable(loss).ifPresent(options::loss);
        FileGuard files = new FileGuard();
        if (sampleFile != null) {
            files.writesRecording("--record", sampleFile);
            options.sampleFile(sampleFile);
        }
        return network.run(Scenario.find(scenario), options, files);
    }
}
