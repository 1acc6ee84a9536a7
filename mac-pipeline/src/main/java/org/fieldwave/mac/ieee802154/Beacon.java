package org.fieldwave.mac.ieee802154;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Value;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.Octets;

/**
 * What a beacon of the 2003 and 2006 editions holds before its payload (2006, 7.2.2.1).
 *
 * @param beaconOrder the beacon interval is 15.36 ms times 2 to this power; 15 means beacons only on request
 * @param superframeOrder likewise the length of the active part
 */
public record Beacon(
        int beaconOrder,
        int superframeOrder,
        int finalCapSlot,
        boolean batteryLifeExtension,
        boolean panCoordinator,
        boolean associationPermit,
        boolean gtsPermit,
        List<GuaranteedSlots> guaranteedSlots,
        List<Integer> pendingShort,
        List<Long> pendingExtended) {
    private static final int LONGEST_LIST = 7;

    /** Slots set aside for one device, which either receives or transmits in them. */
    public record GuaranteedSlots(int address, int firstSlot, int slots, boolean deviceReceives) {}

    public Beacon {
        if (guaranteedSlots.size() > LONGEST_LIST
                || pendingShort.size() > LONGEST_LIST
                || pendingExtended.size() > LONGEST_LIST) {
            throw new IllegalArgumentException("a beacon's lists hold at most " + LONGEST_LIST + " entries");
        }
    }

    /** Leaves the reader at the beacon's payload. */
    public static Optional<Beacon> read(OctetReader in) {
        int superframe = in.u16le();
        int gts = in.u8();
        int directions = (gts & LONGEST_LIST) == 0 ? 0 : in.u8();
        List<GuaranteedSlots> slots = new ArrayList<>();
        for (int n = 0; n < (gts & LONGEST_LIST); n++) {
            int address = in.u16le();
            int place = in.u8();
            slots.add(new GuaranteedSlots(address, place & 0xF, place >> 4, isSet(directions, n)));
        }
        int pending = in.u8();
        List<Integer> pendingShort = new ArrayList<>();
        for (int n = 0; n < (pending & LONGEST_LIST); n++) {
            pendingShort.add(in.u16le());
        }
        List<Long> pendingExtended = new ArrayList<>();
        for (int n = 0; n < (pending >> 4 & LONGEST_LIST); n++) {
            pendingExtended.add(in.littleEndian(8));
        }
        Beacon beacon = new Beacon(
                superframe & 0xF,
                superframe >> 4 & 0xF,
                superframe >> 8 & 0xF,
                isSet(superframe, 12),
                isSet(superframe, 14),
                isSet(superframe, 15),
                isSet(gts, 7),
                slots,
                pendingShort,
                pendingExtended);
        return in.ok() ? Optional.of(beacon) : Optional.empty();
    }

    public void write(OctetWriter out) {
        out.u16le(beaconOrder
                | superframeOrder << 4
                | finalCapSlot << 8
                | bit(batteryLifeExtension, 12)
                | bit(panCoordinator, 14)
                | bit(associationPermit, 15));
        out.u8(guaranteedSlots.size() | bit(gtsPermit, 7));
        if (!guaranteedSlots.isEmpty()) {
            out.u8(IntStream.range(0, guaranteedSlots.size())
                    .map(n -> bit(guaranteedSlots.get(n).deviceReceives, n))
                    .sum());
        }
        guaranteedSlots.forEach(gts -> out.u16le(gts.address).u8(gts.firstSlot | gts.slots << 4));
        out.u8(pendingShort.size() | pendingExtended.size() << 4);
        pendingShort.forEach(out::u16le);
        pendingExtended.forEach(address -> out.littleEndian(8, address));
    }

    public Fields describe() {
        List<Fields> slots = guaranteedSlots.stream()
                .map(gts -> new Fields()
                        .putHex("address", gts.address, 2)
                        .put("first_slot", gts.firstSlot)
                        .put("slots", gts.slots)
                        .put("device_receives", gts.deviceReceives))
                .toList();
        List<Value.Text> pending = Stream.concat(
                        pendingShort.stream().map(address -> Octets.hex(address, 2)),
                        pendingExtended.stream().map(address -> Octets.hex(address, 8)))
                .map(Value.Text::new)
                .toList();
        return new Fields()
                .put("beacon_order", beaconOrder)
                .put("superframe_order", superframeOrder)
                .put("final_cap_slot", finalCapSlot)
                .put("battery_life_extension", batteryLifeExtension)
                .put("pan_coordinator", panCoordinator)
                .put("association_permit", associationPermit)
                .put("gts_permit", gtsPermit)
                .put("guaranteed_slots", slots)
                .put("pending", pending);
    }

    private static boolean isSet(int value, int bit) {
        return (value >> bit & 1) != 0;
    }

    private static int bit(boolean set, int bit) {
        return set ? 1 << bit : 0;
    }
}
