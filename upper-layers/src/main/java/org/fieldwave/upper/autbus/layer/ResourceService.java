package org.fieldwave.upper.autbus.layer;

import java.util.List;
import java.util.function.Consumer;
import org.fieldwave.mac.autbus.frame.ServiceType;
import org.fieldwave.mac.autbus.link.BusNode;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.mac.autbus.plan.ChannelRequest;
import org.fieldwave.mac.autbus.type.DataType;
import org.fieldwave.mac.autbus.type.LinkStatus;
import org.fieldwave.mac.autbus.type.Outcome;
import org.fieldwave.upper.autbus.message.NetworkId;
import org.fieldwave.upper.autbus.message.Operation;
import org.fieldwave.upper.autbus.message.Result;

/** The resource element (9.2.2.4). Real-time channels have a fixed bandwidth: once made, they stay as they are. */
public final class ResourceService {
    /** One of a device's channels, as it reports it. */
    public record Resource(int id, int serviceType, int periodSymbols, long octetsPerCycle) {
        private static final DataType<Resource> TYPE = DataType.struct(
                in -> new Resource(in.u16be(), in.u8(), in.u16be(), in.bigEndian(4)),
                (out, each) -> out.u16be(each.id)
                        .u8(each.serviceType)
                        .u16be(each.periodSymbols)
                        .bigEndian(4, each.octetsPerCycle));
    }

    private static final DataType<List<Resource>> COUNTED = DataType.struct(
            in -> DataType.array(Resource.TYPE, in.u8()).read(in),
            (out, list) -> DataType.array(Resource.TYPE, list.size()).write(out.u8(list.size()), list));

    private final BusNode link;
    private final Messenger messenger;

    ResourceService(BusNode link, Messenger messenger) {
        this.link = link;
        this.messenger = messenger;
        messenger.serve(Operation.READ_RESOURCES, _ -> {
            List<Resource> own = link.view().stream()
                    .flatMap(view -> view.channels().stream()
                            .filter(channel -> channel.sender() == link.nodeId())
                            .map(channel -> new Resource(
                                    channel.id(),
                                    channel.serviceType(),
                                    channel.periodSymbols(),
                                    channel.octetsPerCycle(view.config().cycleFrames()))))
                    .toList();
            return Result.of(COUNTED.encode(own));
        });
    }

    /** Applies for a channel, or for an update of the one that the node has for this service type. */
    public void apply(ChannelRequest request, Consumer<Outcome<Channel>> confirm) {
        if (link.channels().find(request.serviceType()).isEmpty()) {
            link.channels().establish(request, confirm);
        } else if (ServiceType.isRealTime(request.serviceType())) {
            confirm.accept(Outcome.failed(LinkStatus.DLMS_NOT_SUPPORT));
        } else {
            link.channels().update(request, confirm);
        }
    }

    public LinkStatus release(int serviceType) {
        return ServiceType.isRealTime(serviceType)
                ? LinkStatus.DLMS_NOT_SUPPORT
                : link.channels().release(serviceType);
    }

    /** Asks a device which channels it has. */
    public void read(NetworkId device, Consumer<Result<List<Resource>>> confirm) {

        messenger.manage(
                device,
                Operation.READ_RESOURCES,
                0,
                new byte[0],
                result -> confirm.accept(result.read(COUNTED::decode)));
    }
}
