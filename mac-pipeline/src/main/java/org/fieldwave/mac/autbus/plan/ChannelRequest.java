package org.fieldwave.mac.autbus.plan;

import java.util.Optional;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.DlpduType;
import org.fieldwave.mac.autbus.frame.DlpduWriter;
import org.fieldwave.mac.autbus.frame.Field;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.frame.ServiceType;

/**
 * What a node asks of a channel (figure 67).
 *
 * @param receiver the node or group that is to listen
 * @param octets how much it is to carry in a period, headers included, or {@link #ALL_THAT_IS_FREE}
 * @param mode empty to leave the choice to the management node
 * @param uses for how many periods, or 0 until it is released
 */
public record ChannelRequest(
        int serviceType, int receiver, int octets, int periodUs, Optional<WorkingMode> mode, int uses) {
    /** Ours: whatever is free, but for the spare that the management node keeps for newcomers. */
    public static final int ALL_THAT_IS_FREE = 0;

    public static final int MAX_OCTETS = 0xFFFF;
    public static final int MAX_PERIOD_US = 0xFFFF;

    /** Empty if the DLPDU asks for what cannot be. */
    public static Optional<ChannelRequest> read(Dlpdu in) {
        int mode = in.get(Field.WANTED_MODE);
        if (mode > WorkingMode.ALL.size()) {
            return Optional.empty();
        }
        return Optional.of(new ChannelRequest(
                        in.get(Field.SERVICE_TYPE),
                        in.get(Field.DESTINATION),
                        in.get(Field.OCTETS),
                        in.get(Field.PERIOD_US),
                        mode == 0 ? Optional.empty() : Optional.of(WorkingMode.ALL.get(mode - 1)),
                        in.get(Field.WANTED_USES)))
                .filter(ChannelRequest::isValid);
    }

    public boolean isValid() {
        return (ServiceType.isValid(serviceType) || serviceType == ServiceType.ON_DEMAND)
                && receiver >= 0
                && receiver <= NodeId.BROADCAST
                && receiver != NodeId.UNASSIGNED
                && octets >= 0
                && octets <= MAX_OCTETS
                && periodUs >= 1
                && periodUs <= MAX_PERIOD_US
                && uses >= 0
                && uses <= Channel.MAX_USES;
    }

    /** The application for a new channel, if the id is {@link Channel#NONE}, or else for an update. */
    public byte[] toDlpdu(int sender, int channelId) {
        return DlpduWriter.of(DlpduType.RESOURCE_APPLICATION, receiver, sender)
                .set(Field.CHANNEL, channelId)
                .set(Field.SERVICE_TYPE, serviceType)
                .set(Field.OCTETS, octets)
                .set(Field.PERIOD_US, periodUs)
                .set(Field.WANTED_MODE, mode.map(wanted -> wanted.number() + 1).orElse(0))
                .set(Field.WANTED_USES, uses)
                .build();
    }
}
