package org.fieldwave.runtime.sim.air;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.agrona.DirectBuffer;
import org.fieldwave.captures.packets.LinkType;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.FrameHandler;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.runtime.analysis.Analysis;
import org.fieldwave.runtime.output.PcapngOutput;
import org.fieldwave.runtime.receive.Origin;
import org.fieldwave.runtime.sim.world.Ledger;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.runtime.wpan.WpanReception;

/** Shows every frame that is sent to the library's user, and writes it to the packet file. */
final class Monitor {
    private static final Origin ORIGIN = Origin.ofPackets("network", 0, false);

    private final Ledger ledger;
    private final RunOptions options;
    private final Frame frame = new Frame(Transceiver.MAX_PSDU_OCTETS);
    private long frames;
    private FrameHandler file = _ -> {};

    Monitor(World world) {
        ledger = world.ledger();
        options = world.options();
        ledger.addFigure("frames", () -> frames);
        world.options()
                .packetFile()
                .ifPresent(
                        path -> world.onStart(() -> open(path, world.options().realtime())));
    }

    void onSent(DirectBuffer psdu, int length, int channel, long startNs) {
        if (ledger.isOpen()) {
            frames++;
            frame.content(psdu, 0, length, true).place(channel, 0, 0, startNs);
            options.frames().onFrame(frame);
            file.onFrame(frame);
        }
    }

    private PcapngOutput open(Path path, boolean watched) throws IOException {
        PcapngOutput output = PcapngOutput.create(path, LinkType.WPAN_TAP);
        output.begin(ORIGIN);
        WpanReception reception = new WpanReception(Analysis.AUTO.newDissector());
        file = sent -> {
            try {
                output.accept(ORIGIN, reception.wrap(sent));
                if (watched) {
                    output.flush();
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
        return output;
    }
}
