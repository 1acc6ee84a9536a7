package org.fieldwave.captures.packets;

/**
 * The numbers of pcapng, which its reader and writer share.
 *
 * <pre>
 * block:  | type: 4 | total length: 4 | body, padded to 4 | options | total length: 4 |
 * option: | code: 2 | length: 2 | value, padded to 4 |
 * </pre>
 */
final class Pcapng {
    static final int SECTION_HEADER = 0x0A0D0D0A;
    static final int INTERFACE_DESCRIPTION = 1;
    static final int OBSOLETE_PACKET = 2;
    static final int SIMPLE_PACKET = 3;
    static final int ENHANCED_PACKET = 6;
    static final int BYTE_ORDER_MAGIC = 0x1A2B3C4D;

    static final int OPTION_END = 0;
    static final int OPTION_COMMENT = 1;
    static final int OPTION_INTERFACE_NAME = 2;
    static final int OPTION_APPLICATION = 4;
    static final int OPTION_TIME_RESOLUTION = 9;
    static final int OPTION_TIME_OFFSET = 14;

    /** Wireshark's limit for most link types. */
    static final int MAX_PACKET_BYTES = 1 << 18;

    private Pcapng() {}

    static int padded(int length) {
        return (length + 3) & ~3;
    }
}
