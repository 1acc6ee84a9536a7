package org.fieldwave.runtime.analysis;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.fieldwave.dsp.InputException;
import org.fieldwave.mac.dissect.Analyser;
import org.fieldwave.mac.dissect.Dissector;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Protocol;
import org.fieldwave.mac.ieee802154.Ieee802154Analyser;
import org.fieldwave.mac.lldn.analyser.LldnAnalyser;
import org.fieldwave.mac.lldn.frame.Numbering;
import org.fieldwave.mac.security.KeyRing;
import org.fieldwave.upper.isa100.analyser.Isa100Analyser;
import org.fieldwave.upper.wiapa.analyser.WiaPaAnalyser;
import org.fieldwave.upper.wirelesshart.analyser.WirelessHartAnalyser;

/**
 * How 802.15.4 frames are to be dissected.
 *
 * @param protocol empty to choose frame by frame
 * @param showKeys whether keys, the user's and those learnt from the air, may appear in fields and reports
 * @param report whether what was learnt of the networks is told at the end
 */
public record Analysis(
        Optional<Protocol> protocol, KeyRing keys, boolean showKeys, boolean report, Numbering lldnNumbering) {
    public static final Analysis AUTO = new Analysis(Optional.empty(), KeyRing.EMPTY, false, false);

    /** With LLDN numbered as in the proposal. */
    public Analysis(Optional<Protocol> protocol, KeyRing keys, boolean showKeys, boolean report) {
        this(protocol, keys, showKeys, report, Numbering.PROPOSAL);
    }

    /** A dissector that knows nothing yet. Give it one stream of frames, in order of time. */
    public Dissector newDissector() {
        Analyser carrier = new Ieee802154Analyser();
        List<Analyser> analysers = List.of(
                // One a line; the carrier last.
                new WirelessHartAnalyser(keys, showKeys),
                new Isa100Analyser(keys, showKeys),
                new WiaPaAnalyser(keys, showKeys),
                new LldnAnalyser(lldnNumbering),
                carrier);
        return protocol.map(wanted -> Dissector.preferring(find(wanted, analysers), carrier))
                .orElseGet(() -> Dissector.choosingAmong(analysers));
    }

    private static Analyser find(Protocol wanted, List<Analyser> analysers) {
        return analysers.stream()
                .filter(analyser -> analyser.protocol() == wanted)
                .findFirst()
                .orElseThrow(() -> new InputException("802.15.4 frames cannot be read as " + Fields.label(wanted)
                        + "; choose from "
                        + analysers.stream()
                                .map(analyser -> Fields.label(analyser.protocol()))
                                .collect(Collectors.joining(", "))));
    }
}
