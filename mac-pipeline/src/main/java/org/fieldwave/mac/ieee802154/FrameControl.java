package org.fieldwave.mac.ieee802154;

/** Where the parts of the frame control field lie: in general (7.2.1), and in a multipurpose frame (7.3.5.1). */
enum FrameControl {
    GENERAL(3, 4, 5, 6, 8, 9, 10, 14),
    MULTIPURPOSE(9, 11, 14, 8, 10, 15, 4, 6);

    static final int TYPE_MASK = 0x7;
    static final int VERSION_SHIFT = 12;
    /** Clear in a multipurpose frame whose control field is one octet. */
    static final int LONG_CONTROL = 1 << 3;

    final int secured;
    final int framePending;
    final int ackRequest;
    /** PAN id compression; in a multipurpose frame, PAN id present. */
    final int panId;

    final int sequenceSuppressed;
    final int elementsPresent;
    final int destinationShift;
    final int sourceShift;

    FrameControl(
            int securedBit,
            int framePendingBit,
            int ackRequestBit,
            int panIdBit,
            int sequenceSuppressedBit,
            int elementsPresentBit,
            int destinationShift,
            int sourceShift) {
        secured = 1 << securedBit;
        framePending = 1 << framePendingBit;
        ackRequest = 1 << ackRequestBit;
        panId = 1 << panIdBit;
        sequenceSuppressed = 1 << sequenceSuppressedBit;
        elementsPresent = 1 << elementsPresentBit;
        this.destinationShift = destinationShift;
        this.sourceShift = sourceShift;
    }

    static FrameControl of(FrameType type) {
        return type == FrameType.MULTIPURPOSE ? MULTIPURPOSE : GENERAL;
    }
}
