package org.fieldwave.runtime.wpan;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.fieldwave.captures.packets.LinkType;
import org.fieldwave.captures.packets.Packet;
import org.fieldwave.captures.packets.TapHeader;
import org.fieldwave.captures.packets.WpanPacket;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.FrameHandler;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.dsp.ring.Chain;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.dsp.ring.SpanTeam;
import org.fieldwave.mac.dissect.Dissector;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Outline;
import org.fieldwave.oqpsk.OqpskPhy;
import org.fieldwave.oqpsk.OqpskReceiver;
import org.fieldwave.runtime.analysis.Analysis;
import org.fieldwave.runtime.receive.Band;
import org.fieldwave.runtime.receive.Column;
import org.fieldwave.runtime.receive.Decoder;
import org.fieldwave.runtime.receive.Reception;
import org.fieldwave.upper.wiapa.packet.Reading;

/** The O-QPSK receiver and the analysers of the protocols that it carries. */
public final class WpanDecoder implements Decoder {
    private final List<Integer> channels;
    private final boolean swapIq;
    private final Dissector dissector;
    private final boolean dissectsEveryFrame;
    private final boolean reports;
    private final WpanReception reception;
    private final WpanPacket captured = new WpanPacket();
    private final Frame capturedFrame = new Frame(WpanPacket.MAX_OCTETS);

    /** The receivers of the latest stream. */
    private final List<OqpskReceiver> team = new ArrayList<>();

    private long badFrames;

    /** With no channels given, it hears every channel inside the band. {@code swapIq} reads Q before I. */
    public WpanDecoder(List<Integer> channels, boolean swapIq, Analysis analysis) {
        this.swapIq = swapIq;
        this.channels = List.copyOf(channels);
        dissector = analysis.newDissector();
        reception = new WpanReception(dissector);
        // Whoever names a protocol or gives keys wants the network followed, even if no frame is shown.
        dissectsEveryFrame = !analysis.equals(Analysis.AUTO);
        reports = analysis.report();
    }

    @Override
    public String phy() {
        return "oqpsk";
    }

    @Override
    public String noun() {
        return "frame";
    }

    @Override
    public int linkType() {
        return LinkType.WPAN_TAP;
    }

    @Override
    public List<Column> columns() {
        return WpanReception.COLUMNS;
    }

    @Override
    public Reading reading(StreamInfo info) {
        return new Reading(
                OqpskReceiver.blockSamples(info),
                OqpskReceiver.leadInSamples(info),
                OqpskReceiver.leadOutSamples(info));
    }

    @Override
    public Band band(OptionalDouble rateHz, OptionalDouble centerHz) {
        Band band = WpanBand.of(channels, rateHz, centerHz);
        OqpskPhy.requireRate(band.rateHz());
        return band;
    }

    @Override
    public MemorySource rehearsal(StreamInfo info) {
        return WpanRehearsal.of(info, channels);
    }

    @Override
    public Chain chain(StreamInfo info, RingLayout layout, Consumer<Reception> receptions) {
        return newReceiver(info, layout, beginStream(info, receptions));
    }

    @Override
    public Optional<SpanTeam.Modem> spanModem(StreamInfo info, int blockSamples, Consumer<Reception> receptions) {
        return Optional.of(new SpanTeam.Modem(
                frames -> newReceiver(info, RingLayout.of(1, blockSamples), frames),
                OqpskPhy.MAX_PSDU_OCTETS,
                beginStream(info, receptions)));
    }

    private FrameHandler beginStream(StreamInfo info, Consumer<Reception> receptions) {
        reception.tunedTo(info.centerHz());
        team.clear();
        badFrames = 0;
        return frame -> {
            badFrames += frame.checkOk() ? 0 : 1;
            handOver(reception.wrap(frame), receptions);
        };
    }

    private Chain newReceiver(StreamInfo info, RingLayout layout, FrameHandler frames) {
        team.add(new OqpskReceiver(info, new OqpskReceiver.Options(channels, true, true, swapIq), layout, frames));
        return team.getLast();
    }

    @Override
    public boolean unpack(Packet packet, Consumer<Reception> receptions) {
        if (!captured.wrap(packet)) {
            return false;
        }
        TapHeader tap = captured.tap();
        int channel = tap.channel() == TapHeader.ABSENT ? Frame.UNKNOWN_CHANNEL : tap.channel();
        if (channels.isEmpty() || channel == Frame.UNKNOWN_CHANNEL || channels.contains(channel)) {
            capturedFrame
                    .content(captured.psdu(), 0, captured.psdu().capacity(), captured.fcsOk())
                    .place(channel, 0, 0, packet.timeNs());
            handOver(reception.wrap(capturedFrame, tap), receptions);
        }
        return true;
    }

    @Override
    public List<String> streamWarnings() {
        OqpskReceiver receiver = team.getFirst();
        List<String> warnings = new ArrayList<>();
        if (!receiver.channels().containsAll(channels)) {
            warnings.add("of the channels asked for, only " + receiver.channels() + " lie inside the band");
        }
        long invalidValues =
                team.stream().mapToLong(OqpskReceiver::invalidValues).sum();
        if (invalidValues > 0) {
            warnings.add(invalidValues + " values are NaN or infinite; frames on them may be lost");
        }
        return warnings;
    }

    @Override
    public List<String> streamAdvice() {
        return OqpskReceiver.adviceOf(team, badFrames);
    }

    @Override
    public Fields findings() {
        Fields networks = dissector.report();
        return networks.isEmpty() ? networks : new Fields().put("networks", networks);
    }

    @Override
    public List<String> closingNotes() {
        if (!reports) {
            return List.of();
        }
        Fields networks = dissector.report();
        return networks.isEmpty() ? List.of("No industrial network was seen.") : Outline.of(networks);
    }

    /** A view of a frame that no modem of this decoder received, such as a simulated one. It is reused. */
    public Reception receptionOf(Frame frame) {
        return reception.wrap(frame);
    }

    private void handOver(WpanReception next, Consumer<Reception> receptions) {
        if (dissectsEveryFrame && next.checkOk()) {
            next.dissection();
        }
        receptions.accept(next);
    }
}
