package org.fieldwave.upper.autbus.layer;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.frame.User;
import org.fieldwave.mac.autbus.link.BusNode;
import org.fieldwave.mac.autbus.link.LinkObserver;
import org.fieldwave.mac.autbus.table.Limit;
import org.fieldwave.mac.autbus.table.ManagementTable;
import org.fieldwave.mac.autbus.type.DataType;
import org.fieldwave.upper.autbus.message.AppStatus;
import org.fieldwave.upper.autbus.message.IpEntry;
import org.fieldwave.upper.autbus.message.NetworkId;
import org.fieldwave.upper.autbus.message.Operation;
import org.fieldwave.upper.autbus.message.Result;

/**
 * The services of one device. Make it before its node is started, and call it on the node's thread. Each request ends in
 * one confirmation, which may come during the call.
 */
public final class ApplicationLayer {
    private static final int MAX_MICROSECONDS = 0xFFFF;

    private final BusNode link;
    private final Messenger messenger;
    private final DataService data;
    private final TimeService time;
    private final ResourceService resources;
    private final AddressingService addressing;

    /** The identity holds the device's NETWORKID, and its IP addresses if it has any. */
    public ApplicationLayer(BusNode link, IpEntry identity, Consumer<String> log) {
        this.link = link;
        messenger = new Messenger(link, identity.id());
        data = new DataService(link, messenger);
        time = new TimeService(link, messenger);
        resources = new ResourceService(link, messenger);
        addressing = new AddressingService(link, messenger, identity, log);
        messenger.serve(
                Operation.READ_PARAMETER, request -> Result.from(link.table().read(request.subject())));
        messenger.serve(
                Operation.WRITE_PARAMETER,
                request -> Result.bare(AppStatus.of(link.table().write(request.subject(), request.body()))));
        enterNetworkTable(link.table());
        link.data().serve(User.APPLICATION, messenger);
        link.observe(new LinkObserver() {
            @Override
            public void onJoined() {
                addressing.registerAgain();
            }

            @Override
            public void onFrame() {
                addressing.onFrame();
            }
        });
    }

    public BusNode link() {
        return link;
    }

    public DataService data() {
        return data;
    }

    public TimeService time() {
        return time;
    }

    public ResourceService resources() {
        return resources;
    }

    public AddressingService addressing() {
        return addressing;
    }

    /** The management element: reads a parameter of clause 6 on any device. */
    public void readParameter(NetworkId device, int index, Consumer<Result<byte[]>> confirm) {
        messenger.manage(device, Operation.READ_PARAMETER, index, new byte[0], confirm);
    }

    public void writeParameter(NetworkId device, int index, byte[] value, Consumer<AppStatus> confirm) {
        messenger.manage(device, Operation.WRITE_PARAMETER, index, value, result -> confirm.accept(result.status()));
    }

    /** Table 17, as far as it applies: there are no buffer addresses, and one cycle serves for all. */
    private void enterNetworkTable(ManagementTable table) {
        table.offer(0x2100, NetworkId.TYPE, addressing::id, addressing::rename);
        table.showNumber(0x2101, DataType.UINT8, addressing::ipFlags);
        table.show(0x2102, DataType.array(NetworkId.TYPE, NodeId.MAX_GROUPS), this::groups);
        table.showNumber(0x2103, DataType.UINT64, link.setup()::mac);
        table.showNumber(0x2104, DataType.UINT8, link::nodeId);
        for (int index = 0x2105; index <= 0x2109; index++) {
            table.showIfPresent(
                    index,
                    DataType.UINT16,
                    () -> link.view()
                            .map(view ->
                                    Math.min(MAX_MICROSECONDS, view.config().cycleNs() / 1000)));
        }
        table.showNumber(0x210A, DataType.UINT16, () -> link.setup().limits().get(Limit.REQUEST_RETRIES));
        table.showNumber(0x210C, DataType.UINT32, data.area()::size);
    }

    /** For each of the 16 groups, its id if this device belongs to it, else zeros. */
    private List<NetworkId> groups() {
        return IntStream.range(0, NodeId.MAX_GROUPS)
                .mapToObj(index -> link.view()
                        .filter(view -> view.directory().groups().contains(NodeId.ofGroup(index))
                                && view.directory().reaches(NodeId.ofGroup(index), link.nodeId()))
                        .map(_ -> NetworkId.ofGroup(addressing.id().domain(), index))
                        .orElse(new NetworkId(0, 0, 0)))
                .toList();
    }
}
