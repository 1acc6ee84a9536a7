package org.fieldwave.mac.autbus.link;

import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.frame.ServiceType;
import org.fieldwave.mac.autbus.plan.BusConfig;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.mac.autbus.plan.ChannelRequest;
import org.fieldwave.mac.autbus.type.LinkStatus;
import org.fieldwave.mac.autbus.type.Outcome;

/**
 * Applies for a channel when non-real-time data piles up before the default one (8.3.1.3), renews it while it is used,
 * and lets its lease run out when it is not. A refusal halves the next application.
 */
final class OnDemand {
    private static final int BACKLOG_CYCLES = 4;
    private static final int LEASE_FRAMES = 128;

    /** Three eighths of the bus, so that two nodes can be busy at once. */
    private static final int MAX_SYMBOLS = 48;

    private final ChannelServices channels;
    private int symbols = MAX_SYMBOLS;
    private boolean applying;

    private long restUntilFrame;
    private long renewFrame;
    private long closingFrame = Long.MAX_VALUE;

    OnDemand(ChannelServices channels) {
        this.channels = channels;
    }

    void onFrame(Attachment bus, long frame) {

        Channel held = bus.outbox.channel(ServiceType.ON_DEMAND).orElse(null);
        if (held != null && frame >= closingFrame) {
            bus.outbox.detach(held);
        }
        boolean wanted = held == null
                ? bus.outbox.backlogCycles() >= BACKLOG_CYCLES
                : frame >= renewFrame && frame < closingFrame && bus.outbox.isWaiting(ServiceType.ON_DEMAND);
        if (wanted && !applying && frame >= restUntilFrame) {
            apply(bus, held != null);
        }
    }

    /** No DLPDU may begin so late that the end of the lease would cut it. */
    void onOwnChannel(Attachment bus, Channel channel) {
        if (channel.serviceType() == ServiceType.ON_DEMAND) {
            int cycleFrames = bus.config().cycleFrames();
            int longestFrames =
                    Math.ceilDiv(Dlpdu.MAX_LENGTH * cycleFrames, Math.max(1, channel.octetsPerCycle(cycleFrames)));
            closingFrame = channel.endFrame() - Math.min(LEASE_FRAMES / 4, longestFrames + 1);
            renewFrame = channel.endFrame() - LEASE_FRAMES / 2;
        }
    }

    void onLeft() {
        restUntilFrame = 0;
    }

    private void apply(Attachment bus, boolean renewal) {
        BusConfig config = bus.config();
        int frameUs = (int) (config.transmitMode().frameNs() / 1000);
        ChannelRequest request = new ChannelRequest(
                ServiceType.ON_DEMAND,
                NodeId.BROADCAST,
                symbols * config.upperMode().symbolOctets(),
                frameUs,
                Optional.empty(),
                LEASE_FRAMES);
        Consumer<Outcome<Channel>> confirm = outcome -> {
            applying = false;
            if (outcome.status() == LinkStatus.DLMS_NO_RESOURCE && symbols > 1) {
                symbols /= 2;
            } else if (!outcome.status().isSuccess()) {
                symbols = MAX_SYMBOLS;
                restUntilFrame = bus.sender.frame() + LEASE_FRAMES;
            }
        };
        applying = true;
        if (renewal) {
            channels.update(request, confirm);
        } else {
            channels.establish(request, confirm);
        }
    }
}
