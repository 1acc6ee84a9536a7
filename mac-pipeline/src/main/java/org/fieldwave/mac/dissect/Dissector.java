package org.fieldwave.mac.dissect;

import java.util.List;
import java.util.Objects;
import org.fieldwave.dsp.Frame;
import org.jspecify.annotations.Nullable;

/** Gives each frame to the analyser that is surest of it. Not thread-safe. */
public final class Dissector {
    private final List<Analyser> analysers;
    private final Match weakestAccepted;

    private Dissector(List<Analyser> analysers, Match weakestAccepted) {
        this.analysers = List.copyOf(analysers);
        this.weakestAccepted = weakestAccepted;
    }

    /** Chooses frame by frame; of two that are equally sure, the earlier in the list. */
    public static Dissector choosingAmong(List<Analyser> analysers) {
        return new Dissector(analysers, Match.GENERIC);
    }

    /** Reads as one protocol whatever can be read so, and the rest as the carrier under it. */
    public static Dissector preferring(Analyser preferred, Analyser carrier) {
        return new Dissector(List.of(preferred, carrier), Match.POSSIBLE);
    }

    /** A frame that nobody can read gets the last analyser's protocol and no layers. */
    public Dissection dissect(Frame frame) {
        Analyser chosen = choose(frame);
        return chosen != null
                ? chosen.dissect(frame)
                : new Dissection(analysers.getLast().protocol()).summary("malformed or unknown frame");
    }

    /** The protocol that {@link #dissect} would name. Nothing is learnt or described. */
    public Protocol protocolOf(Frame frame) {
        return Objects.requireNonNullElse(choose(frame), analysers.getLast()).protocol();
    }

    private @Nullable Analyser choose(Frame frame) {
        Analyser chosen = null;
        Match best = Match.NONE;
        // Indexed, since an iterator would allocate for every frame.
        for (int n = 0; n < analysers.size(); n++) {
            Analyser analyser = analysers.get(n);
            Match match = analyser.recognise(frame);
            if (match.compareTo(weakestAccepted) >= 0 && match.compareTo(best) > 0) {
                chosen = analyser;
                best = weakestAccepted == Match.POSSIBLE ? Match.CERTAIN : match;
                if (best == Match.CERTAIN) {
                    break;
                }
            }
        }
        return chosen;
    }

    /** Each protocol's report, under its name, where it has one. */
    public Fields report() {
        Fields reports = new Fields();
        for (Analyser analyser : analysers) {
            Fields report = analyser.report();
            if (!report.isEmpty()) {
                reports.put(Fields.label(analyser.protocol()), report);
            }
        }
        return reports;
    }
}
