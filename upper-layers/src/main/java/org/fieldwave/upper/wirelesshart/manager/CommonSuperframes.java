package org.fieldwave.upper.wirelesshart.manager;

import java.util.ArrayList;
import java.util.List;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.link.ChannelMap;
import org.fieldwave.upper.scheduling.Cell;
import org.fieldwave.upper.scheduling.SlotPlan;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;

/** The parts of table 15 that are the same for all nodes: discovery, and the maintenance and gateway superframes. */
final class CommonSuperframes {
    static final int MAINTENANCE = 252;

    private static final int SECOND_SLOTS = 100;
    /** A handheld sends in the first and third, and its device in the others. They are a shortest period apart. */
    private static final List<Integer> MAINTENANCE_SLOTS = List.of(12, 37, 62, 87);

    private static final int GATEWAY = 253;
    private static final int GATEWAY_SLOTS = 40;
    private static final int LEAST_CHANNELS_FOR_GATEWAY = 4;

    final Booking discovery = new Booking(
            new Cell(SECOND_SLOTS, 0, 0, Cell.ANYONE, Cell.ANYONE),
            Booking.Purpose.DISCOVERY,
            Address.MANAGER,
            Booking.NO_SERVICE);

    private final int channels;

    CommonSuperframes(ChannelMap channels) {
        this.channels = channels.size();
    }

    /** Whether a channel offset can be spared for the gateway superframe. It has the last to itself. */
    boolean hasGatewaySuperframe() {
        return channels >= LEAST_CHANNELS_FOR_GATEWAY;
    }

    /** A plan of what is left. Any node may take part in discovery and maintenance, so their slots are closed to all else. */
    SlotPlan newPlan() {
        int offsets = channels - (hasGatewaySuperframe() ? 1 : 0);
        SlotPlan plan = new SlotPlan(offsets);
        for (int offset = 0; offset < offsets; offset++) {
            plan.occupy(new Cell(SECOND_SLOTS, discovery.cell.slot(), offset, Cell.ANYONE, Cell.ANYONE));
            for (int slot : MAINTENANCE_SLOTS) {
                plan.occupy(new Cell(SECOND_SLOTS, slot, offset, Cell.ANYONE, Cell.ANYONE));
            }
        }
        return plan;
    }

    /** Every slot, in turn for an advertisement and for join requests. It yields to any other link. */
    List<Command> gatewayEntries() {
        List<Command> entries = new ArrayList<>();
        if (hasGatewaySuperframe()) {
            entries.add(Entries.superframe(GATEWAY, GATEWAY_SLOTS, Codes.SUPERFRAME_ACTIVE));
            for (int slot = 0; slot < GATEWAY_SLOTS; slot++) {
                boolean sends = slot % 2 == 0;
                entries.add(sharedLink(
                        GATEWAY, slot, channels - 1, sends, sends ? Codes.LinkKind.BROADCAST : Codes.LinkKind.JOIN));
            }
        }
        return entries;
    }

    /** Two links each way in a second, idle until a handheld asks for them (10.4). */
    static List<Command> maintenanceEntries(Member device) {
        List<Command> entries = new ArrayList<>(List.of(maintenanceSuperframe(device.maintained)));
        for (int n = 0; n < MAINTENANCE_SLOTS.size(); n++) {
            boolean sends = device.isHandheld() == (n % 2 == 0);
            entries.add(sharedLink(MAINTENANCE, MAINTENANCE_SLOTS.get(n), 0, sends, Codes.LinkKind.BROADCAST));
        }
        return entries;
    }

    static Command maintenanceSuperframe(boolean active) {
        return Entries.superframe(
                MAINTENANCE, SECOND_SLOTS, Codes.SUPERFRAME_HANDHELD | (active ? Codes.SUPERFRAME_ACTIVE : 0));
    }

    private static Command sharedLink(int superframe, int slot, int offset, boolean sends, Codes.LinkKind kind) {
        int options = Codes.LINK_SHARED | (sends ? Codes.LINK_TRANSMIT : Codes.LINK_RECEIVE);
        return Entries.link(superframe, slot, offset, Address.BROADCAST, options, kind);
    }
}
