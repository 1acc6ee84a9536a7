package org.fieldwave.upper.fuzz;

import java.util.Arrays;
import java.util.List;
import org.fieldwave.mac.ieee802154.Ieee802154Analyser;
import org.fieldwave.mac.lldn.analyser.LldnAnalyser;
import org.fieldwave.mac.lldn.frame.Numbering;
import org.fieldwave.upper.autbus.AutbusFuzzing;
import org.fieldwave.upper.lldn.LldnBench;
import org.fieldwave.upper.wiapa.analyser.WiaPaFuzzing;
import org.fieldwave.upper.wirelesshart.hartip.SessionsTest;

/** Every parser of what comes from the air or a socket. Jazzer calls this class; an input's first octet picks the target. */
public final class FuzzTargets {
    static final List<FuzzTarget> ALL = List.of(
            // One a line.
            FuzzTarget.analyser(
                    Ieee802154Analyser::new,
                    "00900105000100464b8101070041110900000000000001000000",
                    "40ea010500020003000000000000000000020fba0f003f0888061a0504030201000000",
                    "6bd8010500020003000000000000000d0100000009018e000000000000"),
            AutbusFuzzing.analyser(),
            AutbusFuzzing.nodes(),
            FuzzTarget.analyser(() -> new LldnAnalyser(Numbering.PROPOSAL), LldnBench.frames()),
            FuzzTarget.analyser(
                    () -> new LldnAnalyser(Numbering.OF_2012),
                    "0408010202140f0000",
                    "0c01206401020200aa",
                    "8402010f0000",
                    "c40d01020000"),
            new FuzzTarget(LldnBench::fuzz, LldnBench.fuzzSeeds()),
            WirelessHartFuzzing.frames(),
            WirelessHartFuzzing.authenticPackets(),
            WirelessHartFuzzing.hostRequests(),
            Isa100Fuzzing.frames(),
            Isa100Fuzzing.packets(),
            Isa100Fuzzing.authenticMessages(),
            Isa100Fuzzing.provisioning(),
            WiaPaFuzzing.frames(),
            FuzzTarget.of(
                    SessionsTest::fuzz,
                    "010003000003000d0280000082",
                    "01000300000c001a82b9810000021f090215000000000000012e"));

    private FuzzTargets() {}

    public static void fuzzerTestOneInput(byte[] input) {
        if (input.length > 0) {
            ALL.get(Byte.toUnsignedInt(input[0]) % ALL.size())
                    .parser()
                    .accept(Arrays.copyOfRange(input, 1, input.length));
        }
    }
}
