package org.fieldwave.mac.autbus.link;

import org.fieldwave.dsp.autbus.BlockPlace;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.CodeBlockHandler;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.DlpduType;
import org.fieldwave.mac.autbus.frame.Field;
import org.fieldwave.mac.autbus.frame.Unpacker;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.mac.autbus.table.LinkError;

/** A node's receiving side: it numbers the modem's frames, sorts code blocks into channels, and hands on their DLPDUs. */
final class Ear implements CodeBlockHandler {
    /** The OFDM timing of figure 12 ends in this many bits that count samples. */
    private static final int SAMPLE_BITS = 14;

    private final BusNode node;

    /** The frame that is being received: the modem's count of it, its id, and when it began to arrive. */
    private long heardCount = Long.MIN_VALUE;

    private long heardFrame;
    private double heardStartNs;
    private long expectedOffset = Long.MIN_VALUE;
    private long latestErrorPlace;

    Ear(BusNode node) {
        this.node = node;
    }

    @Override
    public void onFrameStart(long count, TransmitMode mode, double startNs, double clockPpm) {
        node.onSync(mode, startNs, clockPpm).ifPresent(frame -> {
            heardCount = count;
            heardFrame = frame;
            heardStartNs = startNs;
            prepare(frame);
        });
    }

    @Override
    public void onBlock(CodeBlock block) {
        Attachment bus = node.bus();
        if (bus == null) {
            node.onStrayBlock(block);
        } else if (block.frame() == heardCount) {
            Channel channel = bus.receiver.accept(block, heardFrame);
            if (channel != null && block.crcOk()) {
                node.onHeard(channel);
            } else if (channel != null && channel.id() != Channel.RANDOM_ACCESS) {
                node.count(LinkError.CRC);
                latestErrorPlace = (heardFrame * TransmitMode.SYMBOLS_PER_FRAME + block.symbol()) << SAMPLE_BITS
                        | block.band().index();
            }
        }
    }

    /** A modem decodes a frame before it announces it, so it is told of changes now. */
    @Override
    public void onFrameEnd(long count) {
        Attachment bus = node.bus();
        if (bus != null && count == heardCount) {
            bus.receiver.onFrameEnd();
            prepare(heardFrame + 1);
        }
    }

    Unpacker unpackerFor(Channel channel) {
        return new Unpacker(new Inlet(channel));
    }

    /** Takes nothing more until the next frame starts. */
    void forgetFrame() {
        heardCount = Long.MIN_VALUE;
    }

    /** The id of the frame that a block was received in. */
    long frameOf(BlockPlace place) {
        return heardFrame + place.frame() - heardCount;
    }

    /** How long after the synchronization signal said so a block began to arrive. */
    double latenessNs(BlockPlace place, TransmitMode mode) {
        long symbols = (place.frame() - heardCount) * TransmitMode.SYMBOLS_PER_FRAME + place.symbol();
        return place.arrivalNs() - heardStartNs - symbols * mode.symbolNs();
    }

    /** Where the latest bad code block lay, as OFDM timing with the side band in its lowest bit; 0 if there was none. */
    long latestErrorPlace() {
        return latestErrorPlace;
    }

    private void prepare(long frame) {
        Attachment bus = node.bus();
        if (bus != null) {
            bus.view.expire(frame);
            if (bus.receiver.advanceTo(frame) || expectedOffset != heardCount - heardFrame) {
                expectedOffset = heardCount - heardFrame;
                node.port.expect(bus.receiver.schedule(expectedOffset, true));
            }
        }
    }

    /** Takes the DLPDUs of one channel. */
    private final class Inlet implements Unpacker.Listener {
        private final Channel channel;

        Inlet(Channel channel) {
            this.channel = channel;
        }

        @Override
        public void onDlpdu(Dlpdu dlpdu, BlockPlace place) {
            if (!dlpdu.isWellFormed() || !take(dlpdu, place)) {
                node.count(LinkError.MALFORMED);
            }
        }

        @Override
        public void onDamaged(Dlpdu dlpdu, BlockPlace place) {
            node.count(dlpdu.size() > Dlpdu.HEADER_OCTETS ? LinkError.CRC : LinkError.MALFORMED);
        }

        /** False if it makes no sense in this channel. */
        private boolean take(Dlpdu dlpdu, BlockPlace place) {
            if (dlpdu.type() != DlpduType.DATA) {
                return node.onControl(channel, dlpdu, place);
            }
            boolean ofItsSender = dlpdu.get(Field.SOURCE) == channel.sender();
            if (ofItsSender) {
                node.data().onDlpdu(dlpdu);
            }
            return ofItsSender;
        }
    }
}
