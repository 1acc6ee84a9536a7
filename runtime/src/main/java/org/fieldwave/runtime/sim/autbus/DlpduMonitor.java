package org.fieldwave.runtime.sim.autbus;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.captures.packets.LinkType;
import org.fieldwave.captures.packets.PcapngWriter;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.link.LinkObserver;
import org.fieldwave.runtime.sim.world.World;
import org.jspecify.annotations.Nullable;

/** Hands each DLPDU that is sent to whoever watches the run, and to its capture. */
final class DlpduMonitor implements LinkObserver {
    private final World world;
    private final Frame shown = new Frame(2 * Dlpdu.MAX_LENGTH);
    private @Nullable PcapngWriter capture;
    private int interfaceId;

    private DlpduMonitor(World world) {
        this.world = world;
    }

    static void install(Bus bus) {
        World world = bus.world();
        DlpduMonitor monitor = new DlpduMonitor(world);
        world.options().packetFile().ifPresent(file -> world.onStart(() -> monitor.captureTo(file)));
        bus.devices().forEach(device -> device.onBoot(layers -> layers.link().observe(monitor)));
    }

    @Override
    public void onSent(byte[] dlpdu, long frame) {
        if (!world.ledger().isOpen()) {
            return;
        }
        shown.content(new UnsafeBuffer(dlpdu), 0, dlpdu.length, true)
                .place(Frame.UNKNOWN_CHANNEL, 0, 0, world.loop().nowNs());
        world.options().frames().onFrame(shown);
        if (capture != null) {
            write(capture);
        }
    }

    private PcapngWriter captureTo(Path file) throws IOException {
        capture = PcapngWriter.create(file);
        interfaceId = capture.addInterface(LinkType.USER0, "simulation");
        return capture;
    }

    private void write(PcapngWriter pcapng) {
        try {
            pcapng.write(interfaceId, shown.startNs(), shown.octets(), 0, shown.length(), "");
            if (world.options().realtime()) {
                pcapng.flush();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
