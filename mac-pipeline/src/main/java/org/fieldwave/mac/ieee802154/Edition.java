package org.fieldwave.mac.ieee802154;

import org.jspecify.annotations.Nullable;

/** The edition whose rules a frame follows, by its frame version field (7.2.1.9). */
public enum Edition {
    OF_2003(0, 2003),
    OF_2006(1, 2006),
    OF_2015(2, 2015);

    private final int code;
    private final int year;

    Edition(int code, int year) {
        this.code = code;
        this.year = year;
    }

    public int code() {
        return code;
    }

    public int year() {
        return year;
    }

    static @Nullable Edition of(int code) {
        return switch (code) {
            case 0 -> OF_2003;
            case 1 -> OF_2006;
            case 2 -> OF_2015;
            default -> null;
        };
    }
}
