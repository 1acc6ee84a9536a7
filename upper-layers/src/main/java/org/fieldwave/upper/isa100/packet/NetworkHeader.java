package org.fieldwave.upper.isa100.packet;

import java.util.List;
import java.util.Optional;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;

/**
 * The basic header of one octet, or a compressed IPv6 header. The addresses are the link layer's.
 *
 * @param hopLimit {@link #ABSENT} in the basic header
 * @param contract {@link #ABSENT} if there is none
 */
public record NetworkHeader(int hopLimit, int contract) {
    public static final int ABSENT = -1;
    public static final NetworkHeader BASIC = new NetworkHeader(ABSENT, ABSENT);
    public static final NetworkHeader ONE_HOP = new NetworkHeader(1, ABSENT);

    private static final int BASIC_DISPATCH = 0x01;
    private static final int WITHOUT_CONTRACT = 0x7C;
    private static final int WITH_CONTRACT = 0x6C;
    private static final int ADDRESSES_ELIDED = 0x77;
    private static final int USUAL_HOP_LIMIT = 64;

    /** By their code; with code 0 the limit follows. */
    private static final List<Integer> HOP_LIMITS = List.of(ABSENT, 1, USUAL_HOP_LIMIT, 255);

    public static NetworkHeader under(int contract) {
        return new NetworkHeader(USUAL_HOP_LIMIT, contract);
    }

    /** Whether a link layer's payload can begin with this octet. */
    public static boolean isDispatch(int octet) {
        return octet == BASIC_DISPATCH || isCompressed(octet) || Fragment.isDispatch(octet);
    }

    private static boolean isCompressed(int dispatch) {
        return (dispatch & ~3) == WITHOUT_CONTRACT || (dispatch & ~3) == WITH_CONTRACT;
    }

    public static Optional<NetworkHeader> read(OctetReader in) {
        int dispatch = in.u8();
        if (dispatch == BASIC_DISPATCH) {
            return Optional.of(BASIC);
        } else if (!isCompressed(dispatch) || in.u8() != ADDRESSES_ELIDED) {
            return Optional.empty();
        }
        int contract = (dispatch & ~3) == WITH_CONTRACT && in.skip(1) ? in.u16be() : ABSENT;
        int hopLimit = (dispatch & 3) == 0 ? in.u8() : HOP_LIMITS.get(dispatch & 3);
        return in.ok() ? Optional.of(new NetworkHeader(hopLimit, contract)) : Optional.empty();
    }

    public boolean isBasic() {
        return hopLimit == ABSENT;
    }

    OctetWriter write(OctetWriter out) {
        if (isBasic()) {
            return out.u8(BASIC_DISPATCH);
        }
        int code = Math.max(HOP_LIMITS.indexOf(hopLimit), 0);
        out.u8((contract == ABSENT ? WITHOUT_CONTRACT : WITH_CONTRACT) + code).u8(ADDRESSES_ELIDED);
        if (contract != ABSENT) {
            out.u8(0).u16be(contract);
        }
        return code == 0 ? out.u8(hopLimit) : out;
    }
}
