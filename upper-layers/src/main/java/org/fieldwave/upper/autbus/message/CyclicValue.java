package org.fieldwave.upper.autbus.message;

import java.util.Optional;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.DlpduType;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;

/**
 * Cyclic data has a short form, so that it fits the smallest code block. Its DataID is unique on the bus (9.1.3), and
 * its channel says who is to hear it.
 *
 * <pre>1, then the publisher's domain (7 bits) | DataID (2) | data</pre>
 */
public final class CyclicValue {
    /** What a channel must carry besides the data: this header, the service's, and the DLPDU's. */
    public static final int OVERHEAD_OCTETS = 3 + 1 + DlpduType.DATA.fixedLength() + Dlpdu.CRC_OCTETS;

    private static final int MARK = 0x80;

    private final int domain;
    private final int dataId;
    private final byte[] data;

    public CyclicValue(int domain, int dataId, byte[] data) {
        this.domain = domain;
        this.dataId = dataId;
        this.data = data;
    }

    /** Empty if the octets are not in the short form. */
    public static Optional<CyclicValue> read(byte[] octets) {
        OctetReader in = OctetReader.of(octets);
        int first = in.u8();
        int dataId = in.u16be();
        return first >= MARK && in.ok()
                ? Optional.of(new CyclicValue(first - MARK, dataId, in.rest()))
                : Optional.empty();
    }

    public int domain() {
        return domain;
    }

    public int dataId() {
        return dataId;
    }

    public byte[] data() {
        return data;
    }

    public byte[] toByteArray() {
        return new OctetWriter().u8(MARK | domain).u16be(dataId).octets(data).toByteArray();
    }
}
