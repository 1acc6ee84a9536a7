package org.fieldwave.mac.ieee802154;

import org.agrona.MutableDirectBuffer;
import org.fieldwave.mac.wire.Octets;

/** Writes what {@link MacHeader} reads, up to the addresses. Reusable and free of allocation. */
public final class MacHeaderWriter {
    private FrameType type = FrameType.DATA;
    private FrameControl layout = FrameControl.GENERAL;
    private Edition edition = Edition.OF_2003;
    private AddressMode destinationMode = AddressMode.NONE;
    private AddressMode sourceMode = AddressMode.NONE;

    private int flags;
    private int sequence;
    private int destinationPan;
    private int sourcePan;
    private long destination;
    private long source;

    /** Starts a header without addresses. A sequence of {@link MacHeader#ABSENT} is suppressed. */
    public MacHeaderWriter begin(FrameType type, Edition edition, int sequence) {
        this.type = type;
        this.edition = edition;
        this.sequence = sequence;
        layout = FrameControl.of(type);
        flags = sequence == MacHeader.ABSENT ? layout.sequenceSuppressed : 0;

        return destination(MacHeader.ABSENT, AddressMode.NONE, 0).source(MacHeader.ABSENT, AddressMode.NONE, 0);
    }

    public MacHeaderWriter destination(int pan, AddressMode mode, long address) {
        destinationPan = pan;
        destinationMode = mode;
        destination = address;
        return this;
    }

    /** A PAN id of {@link MacHeader#ABSENT} is left out, and the compression bit follows from that. */
    public MacHeaderWriter source(int pan, AddressMode mode, long address) {
        sourcePan = pan;
        sourceMode = mode;
        source = address;
        return this;
    }

    public MacHeaderWriter ackRequest(boolean wanted) {
        flags = wanted ? flags | layout.ackRequest : flags & ~layout.ackRequest;
        return this;
    }

    /**
     * Returns the offset after the header.
     *
     * @throws IllegalStateException if the edition cannot express it
     */
    public int write(MutableDirectBuffer buffer, int offset) {
        if (edition != Edition.OF_2015 && sequence == MacHeader.ABSENT) {
            throw new IllegalStateException("only 802.15.4-2015 suppresses sequence numbers");
        }
        int control = type.code()
                | flags
                | (panIdBit() ? layout.panId : 0)
                | destinationMode.code() << layout.destinationShift
                | sourceMode.code() << layout.sourceShift;
        int controlOctets = 2;
        if (type != FrameType.MULTIPURPOSE) {
            control |= edition.code() << FrameControl.VERSION_SHIFT;
        } else if (control > 0xFF) {
            control |= FrameControl.LONG_CONTROL;
        } else {
            controlOctets = 1;
        }
        int at = Octets.putLittleEndian(buffer, offset, controlOctets, control);
        at = putUnlessAbsent(buffer, at, 1, sequence);
        at = putUnlessAbsent(buffer, at, 2, destinationPan);
        at = Octets.putLittleEndian(buffer, at, destinationMode.octets(), destination);
        at = putUnlessAbsent(buffer, at, 2, sourcePan);
        return Octets.putLittleEndian(buffer, at, sourceMode.octets(), source);
    }

    private static int putUnlessAbsent(MutableDirectBuffer buffer, int offset, int octets, int value) {
        return value == MacHeader.ABSENT ? offset : Octets.putLittleEndian(buffer, offset, octets, value);
    }

    private boolean panIdBit() {
        if (type == FrameType.MULTIPURPOSE) {
            if (sourcePan == MacHeader.ABSENT) {
                return destinationPan != MacHeader.ABSENT;
            }
        } else if (givesOurPanIds(false)) {
            return false;
        } else if (givesOurPanIds(true)) {
            return true;
        }
        throw new IllegalStateException("this frame cannot carry these PAN ids with these addresses");
    }

    private boolean givesOurPanIds(boolean compressed) {
        PanIds pans = PanIds.of(edition, destinationMode, sourceMode, compressed);
        return pans != null
                && pans.destination == (destinationPan != MacHeader.ABSENT)
                && pans.source == (sourcePan != MacHeader.ABSENT);
    }
}
