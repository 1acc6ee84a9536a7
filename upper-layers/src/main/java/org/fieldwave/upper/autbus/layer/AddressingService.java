package org.fieldwave.upper.autbus.layer;

import java.util.function.Consumer;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.link.BusNode;
import org.fieldwave.upper.autbus.message.AppStatus;
import org.fieldwave.upper.autbus.message.IpEntry;
import org.fieldwave.upper.autbus.message.MacEntry;
import org.fieldwave.upper.autbus.message.NetworkId;
import org.fieldwave.upper.autbus.message.Operation;
import org.fieldwave.upper.autbus.message.Result;

/**
 * The addressing element (9.2.2.5). Each device enters itself in the management node's two tables when it joins, and
 * looks others up there. Giving a device an id in another domain moves it to that virtual bus.
 */
public final class AddressingService {
    private final BusNode link;
    private final Messenger messenger;
    private final IpEntry addresses;
    private final MappingTable<MacEntry> macs = new MappingTable<>(MacEntry.TYPE, MacEntry::id);
    private final MappingTable<IpEntry> ips = new MappingTable<>(IpEntry.TYPE, IpEntry::id);
    private final Consumer<String> log;
    private boolean registered;
    private boolean due;

    AddressingService(BusNode link, Messenger messenger, IpEntry addresses, Consumer<String> log) {
        this.link = link;
        this.messenger = messenger;
        this.addresses = addresses;
        this.log = log;
        messenger.serve(Operation.GET_NETWORK_ID, _ -> Result.of(NetworkId.TYPE.encode(messenger.id())));
        messenger.serve(
                Operation.SET_NETWORK_ID,
                request -> Result.bare(
                        NetworkId.TYPE
                                        .decode(request.body())
                                        .filter(this::rename)
                                        .isPresent()
                                ? AppStatus.SUCCESS
                                : AppStatus.ERR_INVALIDPARA));
        messenger.serve(Operation.ADD_MAC_ENTRY, request -> macs.put(request.body(), false, this::claim));
        messenger.serve(Operation.MODIFY_MAC_ENTRY, request -> macs.put(request.body(), true, _ -> true));
        messenger.serve(Operation.DELETE_MAC_ENTRY, request -> macs.delete(request.body()));
        messenger.serve(Operation.QUERY_MAC_ENTRY, request -> macs.query(request.body(), entry -> entry));
        messenger.serve(Operation.ADD_IP_ENTRY, request -> ips.put(request.body(), false, this::isFree));
        messenger.serve(Operation.MODIFY_IP_ENTRY, request -> ips.put(request.body(), true, this::isFree));
        messenger.serve(Operation.DELETE_IP_ENTRY, request -> ips.delete(request.body()));
        messenger.serve(
                Operation.QUERY_IP_ENTRY,
                request -> ips.query(request.body(), entry -> entry.of(entry.id(), isPresent(entry.id()))));
    }

    public NetworkId id() {
        return messenger.id();
    }

    /** Whether others can find this device by its id. */
    public boolean isRegistered() {
        return registered;
    }

    /** The address of the data link layer that an id stands for. */
    public void resolve(NetworkId id, Consumer<Result<Integer>> confirm) {
        messenger.resolve(id, confirm);
    }

    /** Gives another device a new id. */
    public void setId(NetworkId device, NetworkId next, Consumer<AppStatus> confirm) {
        messenger.manage(
                device,
                Operation.SET_NETWORK_ID,
                0,
                NetworkId.TYPE.encode(next),
                result -> confirm.accept(result.status()));
    }

    /** Looks a device up in the management node's IP mapping table. */
    public void queryIp(NetworkId device, Consumer<Result<IpEntry>> confirm) {
        messenger.manage(
                NetworkId.MANAGEMENT,
                Operation.QUERY_IP_ENTRY,
                0,
                NetworkId.TYPE.encode(device),
                result -> confirm.accept(result.read(IpEntry.TYPE::decode)));
    }

    int ipFlags() {
        return addresses.ipFlags();
    }

    boolean rename(NetworkId next) {
        if (next.isUnicast()) {
            messenger.rename(next.device());
            registerAgain();
        }
        return next.isUnicast();
    }

    void registerAgain() {
        registered = false;
        due = true;
        messenger.forgetNodes();
    }

    void onFrame() {
        if (due) {
            due = false;
            MacEntry entry = new MacEntry(
                    id(),
                    link.nodeId(),
                    link.nodeId() == NodeId.MANAGER,
                    ipFlags(),
                    link.setup().mac());
            register(Operation.ADD_MAC_ENTRY, MacEntry.TYPE.encode(entry), "its NETWORKID " + id(), () -> {
                registered = true;
                if (ipFlags() != 0) {
                    register(
                            Operation.ADD_IP_ENTRY,
                            IpEntry.TYPE.encode(addresses.of(id(), true)),
                            "its IP address",
                            () -> {});
                }
            });
        }
    }

    private void register(Operation operation, byte[] entry, String what, Runnable then) {
        messenger.manage(NetworkId.MANAGEMENT, operation, 0, entry, result -> {
            switch (result.status()) {
                case SUCCESS -> then.run();
                case FAILED -> log.accept("another device has " + what);
                default -> due = true;
            }
        });
    }

    /** An id belongs to its device while that is on the bus. A device's earlier entries go (9.2.2.5.1.2 d). */
    private boolean claim(MacEntry entry) {
        if (macs.find(entry.id())
                .filter(holder -> holder.mac() != entry.mac() && isPresent(entry.id()))
                .isPresent()) {
            return false;
        }
        macs.entries()
                .removeIf(old -> (old.mac() == entry.mac() || old.node() == entry.node())
                        && !old.id().device().equals(entry.id().device()));
        ips.entries()
                .removeIf(old -> old.mac() == entry.mac()
                        && !old.id().device().equals(entry.id().device()));
        messenger.forgetNodes();
        return true;
    }

    private boolean isFree(IpEntry entry) {
        return ips.entries().stream()
                .noneMatch(other -> !other.id().equals(entry.id())
                        && other.id().hears(entry.id().domain())
                        && other.sharesAddressWith(entry)
                        && isPresent(other.id()));
    }

    private boolean isPresent(NetworkId id) {
        return macs.find(id.device())
                .flatMap(entry -> link.view().map(view -> !view.directory().isOffline(entry.node())))
                .orElse(false);
    }
}
