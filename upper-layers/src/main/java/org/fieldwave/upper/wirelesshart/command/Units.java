package org.fieldwave.upper.wirelesshart.command;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.fieldwave.dsp.InputException;
import org.fieldwave.mac.dissect.Value;

/** HART's engineering unit codes, for the units that are most used. */
public final class Units {
    public static final int PERCENT = 57;
    public static final int NOT_USED = 250;
    public static final int NONE = 251;

    private static final String TABLE = """
            1 inH2O, 2 inHg, 3 ftH2O, 4 mmH2O, 5 mmHg, 6 psi, 7 bar, 8 mbar, 9 g/cm2, 10 kg/cm2, 11 Pa, 12 kPa, 13 torr,
            14 atm, 15 ft3/min, 16 gal/min, 17 l/min, 19 m3/h, 20 ft/s, 21 m/s, 22 gal/s, 24 l/s, 26 ft3/s, 27 ft3/d,
            28 m3/s, 29 m3/d, 32 degC, 33 degF, 34 degR, 35 K, 36 mV, 37 ohm, 38 Hz, 39 mA, 40 gal, 41 l, 43 m3, 44 ft,
            45 m, 46 bbl, 47 in, 48 cm, 49 mm, 50 min, 51 s, 52 h, 53 d, 54 cSt, 55 cP, 56 uS, 57 %, 58 V, 59 pH, 60 g,
            61 kg, 62 t, 63 lb, 66 mS/cm, 67 uS/cm, 68 N, 70 g/s, 71 g/min, 72 g/h, 73 kg/s, 74 kg/min, 75 kg/h,
            76 kg/d, 77 t/min, 78 t/h, 79 t/d, 80 lb/s, 81 lb/min, 82 lb/h, 91 g/cm3, 92 kg/m3, 95 g/ml, 96 kg/l,
            97 g/l, 119 rpm, 120 m/h, 121 Nm3/h, 127 kW, 128 kWh, 131 m3/min, 138 l/h, 139 ppm, 237 MPa, 250 not-used,
            251 none""";
    private static final Map<Integer, String> SYMBOLS = Arrays.stream(TABLE.split(",\\s+"))
            .map(entry -> entry.split(" "))
            .collect(Collectors.toMap(
                    entry -> Integer.valueOf(entry[0]), entry -> entry[1], (first, _) -> first, TreeMap::new));

    private static final Pattern NUMBERED = Pattern.compile("code-(\\d{1,3})");

    private Units() {}

    /** The symbol, or {@code code-N} for a unit that is not listed. */
    public static String symbol(int code) {
        return SYMBOLS.getOrDefault(code, "code-" + code);
    }

    /**
     * The inverse of {@link #symbol}.
     *
     * @throws InputException if there is no such unit
     */
    public static int code(String symbol) {
        Matcher numbered = NUMBERED.matcher(symbol);
        if (numbered.matches() && Integer.parseInt(numbered.group(1)) <= 0xFF) {
            return Integer.parseInt(numbered.group(1));
        }
        return SYMBOLS.entrySet().stream()
                .filter(entry -> entry.getValue().equals(symbol))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElseThrow(() -> new InputException("there is no HART unit '" + new Value.Text(symbol)
                        + "'; give its code, as in code-32, or one of " + String.join(" ", SYMBOLS.values())));
    }
}
