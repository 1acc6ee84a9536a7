package org.fieldwave.mac.lldn.frame;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The codes on the air. The proposal and the standard that came of it give the same things different numbers. */
public enum Numbering {
    PROPOSAL,
    OF_2012;

    private static final List<Subtype> SUBTYPES = List.of(Subtype.values());
    private static final List<Subtype> SUBTYPES_2012 =
            List.of(Subtype.BEACON, Subtype.DATA, Subtype.ACK, Subtype.COMMAND);

    // In the order of the constants.
    private static final int[] ACK_CODES = {0x11, 0x92, 0x18};
    private static final int[] ACK_CODES_2012 = {3, 0, 1, 2};
    private static final int[] COMMAND_CODES = {0x01, 0x02, 0x82};
    private static final int[] COMMAND_CODES_2012 = {0x0D, 0x0E, 0x0F, 0x10, 0x11, 0x12};

    private static final List<AckType> ACK_TYPES = List.of(AckType.values());
    private static final List<CommandType> COMMAND_TYPES = List.of(CommandType.values());

    Subtype subtype(int code) {
        return (this == PROPOSAL ? SUBTYPES : SUBTYPES_2012).get(code);
    }

    @Nullable
    AckType ackType(int code) {
        return find(code, this == PROPOSAL ? ACK_CODES : ACK_CODES_2012, ACK_TYPES);
    }

    @Nullable
    CommandType commandType(int code) {
        return find(code, this == PROPOSAL ? COMMAND_CODES : COMMAND_CODES_2012, COMMAND_TYPES);
    }

    /** Of a beacon's first octet. Implementations of the standard differ on which end of the pattern is bit 0. */
    @Nullable
    Mode mode(int flags) {
        return switch (flags & 7) {
            case 0 -> Mode.ONLINE;
            case 1 -> Mode.DISCOVERY;
            case 3 -> Mode.CONFIGURATION;
            case 5, 7 -> Mode.RESET;
            case 4 -> this == PROPOSAL ? Mode.ONLINE : Mode.DISCOVERY;
            case 6 -> this == PROPOSAL ? Mode.ONLINE : Mode.CONFIGURATION;
            default -> this == PROPOSAL ? Mode.ONLINE : null;
        };
    }

    static int proposalCode(Subtype subtype) {
        return SUBTYPES.indexOf(subtype);
    }

    static int proposalCode(AckType type) {
        return ACK_CODES[ACK_TYPES.indexOf(type)];
    }

    static int proposalCode(CommandType type) {
        return COMMAND_CODES[COMMAND_TYPES.indexOf(type)];
    }

    private static <T> @Nullable T find(int code, int[] codes, List<T> meanings) {
        for (int n = 0; n < codes.length; n++) {
            if (codes[n] == code) {
                return meanings.get(n);
            }
        }
        return null;
    }
}
