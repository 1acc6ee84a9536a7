package org.fieldwave.cli;

import java.util.List;
import org.fieldwave.cli.receive.DecodeCommand;
import org.fieldwave.cli.receive.DemoCommand;
import org.fieldwave.cli.simulate.SimulateCommand;
import org.fieldwave.cli.sweep.SweepCommand;
import org.fieldwave.cli.transmit.EncodeCommand;
import org.fieldwave.cli.wireshark.DissectorsCommand;

/** Every subcommand, in the order of the help. */
final class Subcommands {
    /** Each has a public constructor that takes a {@code Terminal}, or nothing. */
    static final List<Class<?>> ALL = List.of(
            // One a line.
            DemoCommand.class,
            DecodeCommand.class,
            EncodeCommand.class,
            SimulateCommand.class,
            SweepCommand.class,
            DissectorsCommand.class);

    private Subcommands() {}
}
