package org.fieldwave.cli.simulate;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.fieldwave.cli.options.FileGuard;
import org.fieldwave.cli.radio.RadioOptions;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.runtime.sim.Scenario;
import org.fieldwave.runtime.sim.world.LiveSetup;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.sdr.Gain;
import org.fieldwave.sdr.Radio;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fieldwave run}. */
@Command(name = "run", description = "Run nodes of a scenario live on a radio. This transmits.")
public final class RunCommand implements Callable<Integer> {

    @Parameters(paramLabel = "SCENARIO", description = "A TOML file, or a name from 'simulate --list'.")
    private String scenario = "";

    @Option(
            names = "--node",
            required = true,
            split = ",",
            paramLabel = "NAME",
            description = "A node to run here. Of several, only one may use the radio.")
    private List<String> nodes = new ArrayList<>();

    @Option(
            names = "--tx-gain",
            paramLabel = "DB",
            description = "The transmitter's gain, if not --gain. With neither, it is the radio's least.")
    private @Nullable String transmitGain;

    @Mixin
    private RadioOptions radioOptions;

    @Mixin
    private NetworkOptions network;

    public RunCommand(Terminal terminal) {

        radioOptions = new RadioOptions(terminal);
        network = new NetworkOptions(terminal);
    }

    @Override
    public Integer call() throws IOException {
        Scenario found = Scenario.find(scenario);
        try (Radio radio = radioOptions.open()) {
            RunOptions options = new RunOptions()
                    .live(new LiveSetup(
                            nodes,
                            radio,
                            radioOptions::tuning,
                            Optional.ofNullable(transmitGain).map(Gain::parse)));
            return network.run(found, options, new FileGuard());
        }
    }
}
