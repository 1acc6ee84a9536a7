package org.fieldwave.captures.packets;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * What a sniffer knows of an 802.15.4 frame, as link type 283 carries it. One instance serves many packets. A value
 * that is not known is {@link #ABSENT} or NaN.
 *
 * <pre>
 * | version 0 | 0 | length of all this: 2 | type: 2 | length: 2 | value, padded to 4 | type ... | the frame |
 * </pre>
 */
public final class TapHeader {
    public static final int ABSENT = -1;

    /** The length with every value present. */
    static final int MAX_BYTES = 4 + 5 * 8 + 3 * 12;

    private static final int FCS_KIND = 0;
    private static final int RSS = 1;
    private static final int CHANNEL = 3;
    private static final int FRAME_START = 5;
    private static final int FRAME_END = 6;
    private static final int ASN = 7;
    private static final int LQI = 10;
    private static final int FREQUENCY = 11;
    private static final FcsKind[] FCS_KINDS = FcsKind.values();

    private FcsKind fcsKind = FcsKind.CRC16;
    private int channel = ABSENT;
    private int page;
    private int lqi = ABSENT;
    private float rssDbm = Float.NaN;
    private double frequencyHz = Double.NaN;
    private long startNs = ABSENT;
    private long endNs = ABSENT;
    private long asn = ABSENT;

    /** Forgets every value; the frame ends in a CRC-16. */
    public TapHeader clear() {
        page = 0;
        return fcsKind(FcsKind.CRC16)
                .channel(ABSENT)
                .lqi(ABSENT)
                .rssDbm(Float.NaN)
                .frequencyHz(Double.NaN)
                .startNs(ABSENT)
                .endNs(ABSENT)
                .asn(ABSENT);
    }

    public FcsKind fcsKind() {
        return fcsKind;
    }

    public TapHeader fcsKind(FcsKind value) {
        fcsKind = value;
        return this;
    }

    public int channel() {
        return channel;
    }

    public TapHeader channel(int value) {
        channel = value;
        return this;
    }

    /** Link quality, 0 to 255. */
    public TapHeader lqi(int value) {
        lqi = value;
        return this;
    }

    public TapHeader rssDbm(float value) {
        rssDbm = value;
        return this;
    }

    public TapHeader frequencyHz(double value) {
        frequencyHz = value;
        return this;
    }

    /** The frame's start on the sniffer's own clock. */
    public TapHeader startNs(long value) {
        startNs = value;
        return this;
    }

    public TapHeader endNs(long value) {
        endNs = value;
        return this;
    }

    /** The absolute slot number. */
    public long asn() {
        return asn;
    }

    public TapHeader asn(long value) {
        asn = value;
        return this;
    }

    /** Reads the header that starts the packet, and returns its length, or {@link #ABSENT} if it is malformed. */
    int parse(DirectBuffer packet) {
        clear().fcsKind(FcsKind.NONE);
        int length = packet.capacity() < 4 || packet.getByte(0) != 0 ? 0 : packet.getChar(2, LITTLE_ENDIAN);
        if (length < 4 || length > packet.capacity()) {
            return ABSENT;
        }
        int at = 4;
        while (at + 4 <= length) {
            int size = packet.getChar(at + 2, LITTLE_ENDIAN);
            if (at + 4 + size > length || !parseValue(packet.getChar(at, LITTLE_ENDIAN), packet, at + 4, size)) {
                return ABSENT;
            }
            at += 4 + Pcapng.padded(size);
        }
        return length;
    }

    /** Sniffers differ in whether a length counts the padding, so a value may be longer than its type needs. */
    private boolean parseValue(int type, DirectBuffer packet, int at, int size) {
        if (size < sizeOf(type)) {
            return false;
        }
        switch (type) {
            case FCS_KIND -> {
                return parseFcsKind(packet.getByte(at));
            }
            case RSS -> rssDbm = packet.getFloat(at, LITTLE_ENDIAN);
            case CHANNEL -> {
                channel = packet.getChar(at, LITTLE_ENDIAN);
                page = packet.getByte(at + 2) & 0xFF;
            }
            case FRAME_START -> startNs = packet.getLong(at, LITTLE_ENDIAN);
            case FRAME_END -> endNs = packet.getLong(at, LITTLE_ENDIAN);
            case ASN -> asn = packet.getLong(at, LITTLE_ENDIAN);
            case LQI -> lqi = packet.getByte(at) & 0xFF;
            case FREQUENCY -> frequencyHz = 1e3 * packet.getFloat(at, LITTLE_ENDIAN);
            default -> {}
        }
        return true;
    }

    private boolean parseFcsKind(int code) {
        for (FcsKind kind : FCS_KINDS) {
            if (kind.code() == code) {
                fcsKind = kind;
                return true;
            }
        }
        return false;
    }

    /** Writes the header, and returns its length. */
    int emit(MutableDirectBuffer into, int offset) {
        int at = put(into, offset + 4, true, FCS_KIND, fcsKind.code());
        at = put(into, at, Float.isFinite(rssDbm), RSS, bitsOf(rssDbm));
        at = put(into, at, channel >= 0, CHANNEL, (channel & 0xFFFF) | (page << 16));
        at = put(into, at, startNs >= 0, FRAME_START, startNs);
        at = put(into, at, endNs >= 0, FRAME_END, endNs);
        at = put(into, at, asn >= 0, ASN, asn);
        at = put(into, at, lqi >= 0, LQI, Math.min(lqi, 0xFF));
        at = put(into, at, Double.isFinite(frequencyHz), FREQUENCY, bitsOf((float) (frequencyHz / 1e3)));
        into.putInt(offset, (at - offset) << 16, LITTLE_ENDIAN);
        return at - offset;
    }

    private static int put(MutableDirectBuffer into, int at, boolean present, int type, long value) {
        if (!present) {
            return at;
        }
        int size = sizeOf(type);
        into.putInt(at, type | (size << 16), LITTLE_ENDIAN);
        if (size == Long.BYTES) {
            into.putLong(at + 4, value, LITTLE_ENDIAN);
        } else {
            into.putInt(at + 4, (int) value, LITTLE_ENDIAN);
        }
        return at + 4 + Pcapng.padded(size);
    }

    private static long bitsOf(float value) {
        return Float.floatToRawIntBits(value);
    }

    private static int sizeOf(int type) {
        return switch (type) {
            case FCS_KIND, LQI -> 1;
            case CHANNEL -> 3;
            case RSS, FREQUENCY -> 4;
            case FRAME_START, FRAME_END, ASN -> 8;
            default -> 0;
        };
    }
}
