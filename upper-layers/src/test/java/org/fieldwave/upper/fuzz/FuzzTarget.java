package org.fieldwave.upper.fuzz;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.dissect.Analyser;
import org.fieldwave.mac.dissect.Match;
import org.fieldwave.mac.dissect.Outline;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;

/**
 * Something that parses untrusted octets. It must not throw, hang or exhaust the memory.
 *
 * @param seeds valid inputs for the fuzzer to start from
 */
public record FuzzTarget(Consumer<byte[]> parser, List<byte[]> seeds) {
    private static final long FRAME_SPACING_NS = 10_000_000;

    public static FuzzTarget of(Consumer<byte[]> parser, String... hexSeeds) {
        return new FuzzTarget(
                parser, Stream.of(hexSeeds).map(HexFormat.of()::parseHex).toList());
    }

    /** Gives a fresh analyser a run of frames, each after an octet of length. The seeds are PSDUs, with their FCS. */
    public static FuzzTarget analyser(Supplier<Analyser> analysers, List<byte[]> psdus) {
        List<byte[]> seeds = new ArrayList<>();
        OctetWriter all = new OctetWriter();
        for (byte[] psdu : psdus) {
            seeds.add(counted(psdu));
            all.octets(seeds.getLast());
        }
        seeds.add(all.toByteArray());
        return new FuzzTarget(input -> analyse(analysers.get(), OctetReader.of(input)), seeds);
    }

    public static FuzzTarget analyser(Supplier<Analyser> analysers, String... hexPsdus) {
        return analyser(
                analysers, Stream.of(hexPsdus).map(HexFormat.of()::parseHex).toList());
    }

    /** This analyser's target, with each input put into one frame, so that the fuzzer gets past the outer layers. */
    public FuzzTarget behind(UnaryOperator<byte[]> toPsdu, List<byte[]> innerSeeds) {
        return new FuzzTarget(input -> parser.accept(counted(toPsdu.apply(input))), innerSeeds);
    }

    private static byte[] counted(byte[] psdu) {
        return new OctetWriter().u8(psdu.length).octets(psdu).toByteArray();
    }

    private static void analyse(Analyser analyser, OctetReader in) {
        for (long timeNs = 0; in.remaining() > 0; timeNs += FRAME_SPACING_NS) {
            byte[] psdu = in.octets(Math.min(in.u8(), in.remaining()));
            // Of just this size, so that a read beyond the frame fails.
            Frame frame = new Frame(psdu.length)
                    .content(new UnsafeBuffer(psdu), 0, psdu.length, true)
                    .place(11, 0, 0, timeNs);
            if (analyser.recognise(frame) != Match.NONE) {
                requirePrintable(analyser.dissect(frame).toComment());
            }
        }
        Outline.of(analyser.report()).forEach(FuzzTarget::requirePrintable);
    }

    private static void requirePrintable(String text) {
        if (text.chars().anyMatch(c -> c != '\n' && Character.isISOControl(c))) {
            throw new AssertionError("text from the air reached the output unescaped");
        }
    }
}
