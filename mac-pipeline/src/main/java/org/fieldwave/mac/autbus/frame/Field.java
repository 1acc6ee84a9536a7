package org.fieldwave.mac.autbus.frame;

/** The fields that follow a DLPDU's three header octets (figures 61 to 73), with their widths. */
public enum Field {
    DESTINATION(16),
    SOURCE(16),
    VERSION(8),
    FRAME_ID(48),
    TRANSMIT_MODE(4),
    UPPER_MODE(6),
    LOWER_MODE(6),
    ACCESS_STATUS(4),
    FRAME_FORMAT(4),
    NODE_COUNT(8),
    GROUP_COUNT(8),
    DOWNLINK_SYMBOLS(8),
    CYCLE_FRAMES(4),
    ACCESS_MODE(2),
    FIRST_NODE(16),
    GROUP(16),
    CHANNEL(16),
    PART(8),
    SERVICE_TYPE(8),
    TRANSMITS(2),
    USES(12),
    BLOCK_FLAGS(2),
    PERIOD_SYMBOLS(12),
    BANDS(2),
    MODE(6),
    FIRST_SYMBOL(12),
    SYMBOLS(12),
    BANDS_2(2),
    MODE_2(6),
    FIRST_SYMBOL_2(12),
    SYMBOLS_2(12),
    MAC(48),
    NODE_STATE(8),
    OCTETS(16),
    PERIOD_US(16),
    COMMAND(8),
    CHANNEL_COUNT(16),
    WARNINGS(32),
    ERROR_CODE(32),
    SEQUENCE(16),
    ACTION(8),
    AVERAGE_DELAY_NS(24),
    DELAY_NS(24),
    FRAME_ID_LOW(8),
    SECONDS(48),
    NANOSECONDS(48),
    STATUS(32),

    /** Ours, in reserved bits: counts the updates of a channel. */
    REVISION(4),

    /** Ours, in reserved bits: how many DLPDUs define the channel; in a refusal, the low octet of the status. */
    PARTS(8),

    /** Ours, in reserved bits: the number of the wanted working mode plus 1, or 0 to leave the choice. */
    WANTED_MODE(6),

    /** Ours, in reserved bits: how many periods the channel is wanted for, or 0 until it is released. */
    WANTED_USES(10),

    RESERVED_2(2),
    RESERVED_4(4),
    RESERVED_8(8);

    private final int bits;

    Field(int bits) {
        this.bits = bits;
    }

    public int bits() {
        return bits;
    }

    public long max() {
        return (1L << bits) - 1;
    }

    public boolean isReserved() {
        return this == RESERVED_2 || this == RESERVED_4 || this == RESERVED_8;
    }
}
