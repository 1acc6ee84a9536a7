package org.fieldwave.cli.options;

import org.fieldwave.dsp.InputException;
import org.fieldwave.mac.dissect.Fields;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;

/** The flag that chooses the modem. A flag whose help starts with a modem's name is for that modem alone. */
public final class PhyOption {
    @Option(names = "--phy", paramLabel = "PHY", description = "The modem: oqpsk (default) or autbus.")
    private Phy phy = Phy.OQPSK;

    public Phy get() {
        return phy;
    }

    /** Refuses the flags of a modem that was not chosen, which would otherwise go unheeded. */
    public static void refuseOtherModemsFlags(ParseResult parsed) {
        Phy chosen = parsed.matchedOptionValue("--phy", Phy.OQPSK);
        for (OptionSpec flag : parsed.matchedOptions()) {
            for (Phy other : Phy.values()) {
                if (other != chosen && String.join(" ", flag.description()).startsWith(other.title() + ":")) {
                    throw new InputException(flag.longestName() + " is for " + other.title()
                            + "; leave it out, or give --phy " + Fields.label(other));
                }
            }
        }
    }
}
