package org.fieldwave.cli.receive;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.fieldwave.cli.options.FileGuard;
import org.fieldwave.dsp.InputException;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Protocol;
import org.fieldwave.mac.lldn.frame.Numbering;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.security.KeyRing;
import org.fieldwave.runtime.analysis.Analysis;
import org.fieldwave.runtime.analysis.KeyFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how 802.15.4 frames are to be understood. */
final class AnalysisOptions {
    private static final String AUTO = "auto";

    @Option(
            names = "--protocol",
            paramLabel = "NAME",
            description = "auto (default), ieee802154, wirelesshart, isa100, wiapa or lldn.")
    private String protocol = AUTO;

    @Option(
            names = "--lldn-2012",
            description = "Read LLDN frames as IEEE 802.15.4e-2012 numbers them, not as its proposal does.")
    private boolean lldn2012;

    // Text, since picocli would quote a value that it cannot convert.
    @Option(
            names = "--join-key",
            paramLabel = "HEX",
            description = "Your network's join key, to follow joins. May be repeated.")
    private List<String> joinKeys = new ArrayList<>();

    @Option(
            names = "--keys",
            paramLabel = "FILE",
            description = "A file of your network's join, network and session keys.")
    private @Nullable Path keyFile;

    @Option(names = "--show-keys", description = "Show keys, given or learnt, in every output.")
    private boolean showKeys;

    @Option(names = "--networks", description = "At the end, tell the devices, paths and schedules that were seen.")
    private boolean report;

    private @Nullable Analysis analysis;

    /** Reads the key file only once, as it may be a pipe. */
    Analysis analysis() {
        if (analysis == null) {
            KeyRing keys = KeyRing.ofJoinKeys(
                    joinKeys.stream().map(AnalysisOptions::joinKey).toList());
            analysis = new Analysis(
                    protocol(),
                    keyFile == null ? keys : keys.plus(KeyFile.read(keyFile)),
                    showKeys,
                    report,
                    lldn2012 ? Numbering.OF_2012 : Numbering.PROPOSAL);
        }
        return analysis;
    }

    void declareFiles(FileGuard guard) {
        if (keyFile != null) {
            guard.reads(keyFile);
        }
    }

    private Optional<Protocol> protocol() {
        List<Protocol> choices = Arrays.stream(Protocol.values())
                .filter(each -> each != Protocol.AUTBUS)
                .toList();
        Optional<Protocol> named = choices.stream()
                .filter(each -> Fields.label(each).equalsIgnoreCase(protocol))
                .findFirst();
        if (named.isEmpty() && !protocol.equalsIgnoreCase(AUTO)) {
            throw new InputException("--protocol '" + protocol + "' is not one of " + AUTO + ", "
                    + choices.stream().map(Fields::label).collect(Collectors.joining(", ")));
        }
        return named;
    }

    private static Key joinKey(String text) {
        try {
            return Key.parse(text);
        } catch (InputException e) {
            throw new InputException("--join-key: " + e.getMessage(), e);
        }
    }
}
