package org.fieldwave.cli;

import java.util.List;
import org.fieldwave.cli.profile.ProfileCommand;
import org.fieldwave.cli.radio.DevicesCommand;
import org.fieldwave.cli.radio.ExtcapCommand;
import org.fieldwave.cli.radio.ListenCommand;
import org.fieldwave.cli.radio.RecordCommand;
import org.fieldwave.cli.radio.TransmitCommand;
import org.fieldwave.cli.radio.TurnaroundCommand;
import org.fieldwave.cli.receive.DecodeCommand;
import org.fieldwave.cli.receive.DemoCommand;
import org.fieldwave.cli.simulate.RunCommand;
import org.fieldwave.cli.simulate.SimulateCommand;
import org.fieldwave.cli.sweep.SweepCommand;
import org.fieldwave.cli.transmit.EncodeCommand;
import org.fieldwave.cli.wireshark.DissectorsCommand;

/** Every subcommand, in the order of the help. */
final class Subcommands {
    /** Each has a public constructor that takes a {@code Terminal}, or nothing. */
    static final List<Class<?>> ALL = List.of(
            DemoCommand.class,
            DecodeCommand.class,
            EncodeCommand.class,
            DevicesCommand.class,
            ListenCommand.class,
            RecordCommand.class,
            TransmitCommand.class,
            ExtcapCommand.class,
            SimulateCommand.class,
            RunCommand.class,
            ProfileCommand.class,
            SweepCommand.class,
            TurnaroundCommand.class,
            DissectorsCommand.class,
            CompletionCommand.class);

    private Subcommands() {}
}
