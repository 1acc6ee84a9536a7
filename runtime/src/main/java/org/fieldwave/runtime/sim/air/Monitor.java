package org.fieldwave.runtime.sim.air;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.agrona.DirectBuffer;
import org.fieldwave.captures.packets.FcsKind;
import org.fieldwave.captures.packets.LinkType;
import org.fieldwave.captures.packets.PcapngWriter;
import org.fieldwave.captures.packets.TapHeader;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.FrameHandler;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.runtime.sim.world.Ledger;
import org.fieldwave.runtime.sim.world.World;
import org.jspecify.annotations.Nullable;

/** Shows every frame that is sent to the library's user, and writes it to the packet file. */
final class Monitor {
    private final Ledger ledger;
    private final FrameHandler handler;
    private final Frame frame = new Frame(Transceiver.MAX_PSDU_OCTETS);
    private final TapHeader tap = new TapHeader();
    private @Nullable PcapngWriter file;
    private int fileInterface;
    private long frames;

    Monitor(World world) {
        ledger = world.ledger();
        handler = world.options().frames();
        ledger.addFigure("frames", () -> frames);
        world.options().packetFile().ifPresent(path -> world.onStart(() -> open(path)));
    }

    void onSent(DirectBuffer psdu, int length, int channel, long startNs) {
        if (!ledger.isOpen()) {
            return;
        }
        frames++;
        handler.onFrame(frame.content(psdu, 0, length, true).place(channel, 0, 0, startNs));
        if (file != null) {
            tap.clear();
            tap.fcsKind(FcsKind.CRC16).channel(channel).startNs(startNs);
            try {
                file.write(fileInterface, startNs, tap, psdu, 0, length, "");
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private PcapngWriter open(Path path) throws IOException {
        PcapngWriter writer = PcapngWriter.create(path);
        fileInterface = writer.addInterface(LinkType.WPAN_TAP, "simulation");
        file = writer;
        return writer;
    }
}
