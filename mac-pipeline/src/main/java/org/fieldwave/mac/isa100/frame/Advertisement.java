package org.fieldwave.mac.isa100.frame;

import java.util.Optional;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.fieldwave.mac.isa100.table.JoinInfo;
import org.fieldwave.mac.isa100.table.SlotRange;
import org.fieldwave.mac.isa100.table.SuperframeRow;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.isa100.table.Timeslot;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.Octets;

/**
 * A view of the auxiliary subheader that invites devices to join. Reading it allocates nothing.
 *
 * <pre>
 * options | seconds | fraction | slot length | pattern | channel birth | period | birth | [rate] | [channel map]
 *         | back-off, time-out | link forms | join transmit | join receive | [scan] | checksum
 * </pre>
 */
public final class Advertisement {
    private static final int HAS_CHANNEL_MAP = 0x10;
    private static final int HOPS_SLOWLY = 0x08;
    private static final int HAS_SCAN_LINK = 0x08;
    private static final int DEFAULT_CHANNEL_MAP = 0x7FFF;
    private static final int FORM_OFFSET = 0;
    private static final int FORM_INTERVAL = 1;
    private static final int FORM_RANGE = 2;

    private final Slots transmit = new Slots();
    private final Slots receive = new Slots();
    private final Slots scan = new Slots();
    private long timeTicks;
    private int slotTicks;
    private int pattern;
    private int channelBirth;
    private int period;
    private int birth;
    private int slotsPerHop;
    private int channelMap;
    private int limits;
    private boolean hasScanLink;
    private int checksum;
    private boolean checksumOk;

    /** One link's slots, in any of the three forms. */
    private final class Slots {
        private int form;
        private int first;
        private int second;

        boolean read(OctetReader in, int code) {
            form = code & 3;
            first = ExtUint.read(in);
            second = form == FORM_OFFSET ? 0 : ExtUint.read(in);
            return form <= FORM_RANGE;
        }

        SlotRange toRange() {
            return switch (form) {
                case FORM_INTERVAL -> new SlotRange(first, period - 1, second);
                case FORM_RANGE -> new SlotRange(first, second, 1);
                default -> SlotRange.of(first);
            };
        }
    }

    Advertisement() {}

    /** Reads on from the options, which the caller has just read from this buffer. */
    boolean read(int options, OctetReader in, DirectBuffer buffer) {
        int start = in.position() - 1;
        timeTicks = (in.littleEndian(4) << Tai.COARSE_BITS) + in.u16le();
        slotTicks = in.u16le();
        pattern = ExtUint.read(in);
        channelBirth = in.u8();
        period = ExtUint.read(in);
        birth = ExtUint.read(in);
        slotsPerHop = (options & HOPS_SLOWLY) != 0 ? ExtUint.read(in) : 1;
        channelMap = (options & HAS_CHANNEL_MAP) != 0 ? in.u16le() : DEFAULT_CHANNEL_MAP;
        limits = in.u8();
        int forms = in.u8();
        hasScanLink = (forms & HAS_SCAN_LINK) != 0;
        boolean known = transmit.read(in, forms >> 6)
                && receive.read(in, forms >> 4)
                && (!hasScanLink || scan.read(in, forms >> 1));
        int expected = InternetChecksum.of(buffer, start, in.position() - start);
        checksum = in.u16be();
        checksumOk = checksum == 0 || checksum == expected;
        return known && in.ok();
    }

    /** Returns the offset after it. */
    static int write(MutableDirectBuffer out, int offset, long taiNs, SuperframeRow superframe, JoinInfo join) {
        boolean mapped = superframe.channelMap() != DEFAULT_CHANNEL_MAP;
        long ticks = Tai.toTicks(taiNs, Tai.COARSE_BITS);
        int at = offset;
        out.putByte(at++, (byte) ((mapped ? HAS_CHANNEL_MAP : 0) | (superframe.hopsSlowly() ? HOPS_SLOWLY : 0)));
        at = Octets.putLittleEndian(out, at, 4, ticks >> Tai.COARSE_BITS);
        at = Octets.putLittleEndian(out, at, 2, ticks & ((1 << Tai.COARSE_BITS) - 1));
        at = Octets.putLittleEndian(out, at, 2, superframe.timeslot().ticks());
        at = ExtUint.write(out, at, superframe.pattern());
        out.putByte(at++, (byte) superframe.channelBirth());
        at = ExtUint.write(out, at, superframe.slots());
        at = ExtUint.write(out, at, superframe.birth());
        at = superframe.hopsSlowly() ? ExtUint.write(out, at, superframe.slotsPerHop()) : at;
        at = mapped ? Octets.putLittleEndian(out, at, 2, superframe.channelMap()) : at;
        out.putByte(at++, (byte) (join.backoffExponent() << 4 | join.timeoutExponent()));
        out.putByte(at++, (byte) (formOf(join.transmit()) << 6 | formOf(join.receive()) << 4));
        at = write(out, write(out, at, join.transmit()), join.receive());
        return Octets.putBigEndian(out, at, 2, InternetChecksum.of(out, offset, at - offset));
    }

    private static int formOf(SlotRange slots) {
        return slots.first() == slots.last() ? FORM_OFFSET : slots.step() == 1 ? FORM_RANGE : FORM_INTERVAL;
    }

    private static int write(MutableDirectBuffer out, int offset, SlotRange slots) {
        int at = ExtUint.write(out, offset, slots.first());
        return switch (formOf(slots)) {
            case FORM_INTERVAL -> ExtUint.write(out, at, slots.step());
            case FORM_RANGE -> ExtUint.write(out, at, slots.last());
            default -> at;
        };
    }

    /** When this frame's start-of-frame delimiter ended, to 2^-15 s. */
    public long taiNs() {
        return Tai.toNs(timeTicks, Tai.COARSE_BITS);
    }

    /** The check that needs no key. A checksum of 0 is accepted. */
    public boolean checksumOk() {
        return checksumOk;
    }

    public boolean hasChecksum() {
        return checksum != 0;
    }

    /** As it came: it may not be {@link SuperframeRow#isValid valid}. */
    public SuperframeRow superframe() {
        return new SuperframeRow(
                SuperframeRow.JOIN,
                new Timeslot(slotTicks),
                period,
                birth,
                pattern,
                channelMap,
                channelBirth,
                slotsPerHop);
    }

    public JoinInfo joinInfo() {
        return new JoinInfo(limits >> 4, limits & 0xF, transmit.toRange(), receive.toRange());
    }

    /** Where a joining device may listen for more advertisements. */
    public Optional<SlotRange> scanSlots() {
        return hasScanLink ? Optional.of(scan.toRange()) : Optional.empty();
    }
}
