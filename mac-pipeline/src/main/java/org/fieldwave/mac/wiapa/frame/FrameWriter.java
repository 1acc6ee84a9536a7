package org.fieldwave.mac.wiapa.frame;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.fieldwave.dsp.Crc16;
import org.fieldwave.mac.ieee802154.AddressMode;
import org.fieldwave.mac.ieee802154.Edition;
import org.fieldwave.mac.ieee802154.FrameType;
import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.ieee802154.MacHeaderWriter;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.wire.Octets;
import org.jspecify.annotations.Nullable;

/** Writes one node's frames. Each method fills a PSDU from index 0, and returns its length with the FCS. */
public final class FrameWriter {
    private final MacHeaderWriter header = new MacHeaderWriter();
    private final MacHeader written = new MacHeader();
    private final int panId;
    private final long eui64;
    private final Security security;
    private int address = Address.NONE;
    private int timeSource = Address.NONE;
    private @Nullable NetworkCipher cipher;

    /** A frame's payload, with the sequence number that it keeps through its retries. */
    public interface Content {
        int sequence();

        /** Returns the offset after the payload. */
        int copyTo(MutableDirectBuffer psdu, int offset);
    }

    public FrameWriter(int panId, long eui64, Security security) {
        this.panId = panId;
        this.eui64 = eui64;
        this.security = security;
    }

    /** Sets what joining gave. The cipher is null in a network without security. */
    public void joinAs(int address, @Nullable NetworkCipher cipher) {
        this.address = address;
        this.cipher = cipher;
    }

    public void setTimeSource(int neighbor) {
        timeSource = neighbor;
    }

    /** A data frame, or with {@code command} one of the link layer's commands. */
    public int data(MutableDirectBuffer psdu, long asn, int to, boolean command, Content content) {
        boolean broadcast = Address.isBroadcast(to);
        int start = begin(FrameType.DATA, content.sequence())
                .destination(panId, AddressMode.SHORT, broadcast ? MacHeader.BROADCAST : to)
                .source(MacHeader.ABSENT, AddressMode.SHORT, address)
                .ackRequest(!broadcast)
                .write(psdu, 0);
        int flags = (command ? Dlpdu.COMMAND : 0) | (to == timeSource ? Dlpdu.CLOCK_RECIPIENT : 0);
        psdu.putByte(start++, (byte) (Dlpdu.MARK | security.controlBits() | flags));
        int end = content.copyTo(psdu, start);
        if (cipher != null) {
            cipherFor(cipher, psdu, end, asn)
                    .seal(psdu, 0, start, psdu, start, end - start, psdu, end, security.micOctets());
        }
        return Octets.appendFcs(psdu, 0, end + security.micOctets());
    }

    /** A beacon, or a request for guaranteed slots: signed frames without a destination. */
    public int signed(MutableDirectBuffer psdu, long asn, FrameType type, Content content) {
        int end = content.copyTo(
                psdu,
                begin(type, content.sequence())
                        .source(panId, AddressMode.SHORT, address)
                        .ackRequest(type == FrameType.COMMAND)
                        .write(psdu, 0));
        psdu.setMemory(end, NetworkCipher.SIGNATURE_OCTETS, (byte) 0);
        if (cipher != null) {
            cipherFor(cipher, psdu, end, asn).sign(psdu, 0, end, NetworkCipher.SIGNATURE_OCTETS);
        }
        return Octets.appendFcs(psdu, 0, end + NetworkCipher.SIGNATURE_OCTETS);
    }

    public int associationRequest(MutableDirectBuffer psdu, int head, Content content) {
        begin(FrameType.COMMAND, content.sequence())
                .destination(panId, AddressMode.SHORT, head)
                .source(MacHeader.BROADCAST, AddressMode.EXTENDED, eui64);
        return Octets.appendFcs(
                psdu, 0, content.copyTo(psdu, header.ackRequest(true).write(psdu, 0)));
    }

    public int associationResponse(MutableDirectBuffer psdu, long device, Content content) {
        begin(FrameType.COMMAND, content.sequence())
                .destination(panId, AddressMode.EXTENDED, device)
                .source(MacHeader.ABSENT, AddressMode.EXTENDED, eui64);
        return Octets.appendFcs(
                psdu, 0, content.copyTo(psdu, header.ackRequest(true).write(psdu, 0)));
    }

    public int acknowledgement(MutableDirectBuffer psdu, int sequence) {
        return Octets.appendFcs(psdu, 0, begin(FrameType.ACK, sequence).write(psdu, 0));
    }

    private MacHeaderWriter begin(FrameType type, int sequence) {
        return header.begin(type, Edition.OF_2006, sequence);
    }

    private Ccm cipherFor(NetworkCipher with, DirectBuffer psdu, int end, long asn) {
        written.wrap(psdu, 0, end + Crc16.OCTETS);
        return with.at(written, asn);
    }
}
