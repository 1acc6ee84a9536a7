package org.fieldwave.dsp.autbus;

import static org.fieldwave.dsp.autbus.CodeRate.HALF;
import static org.fieldwave.dsp.autbus.CodeRate.THREE_QUARTERS;
import static org.fieldwave.dsp.autbus.CodeRate.TWO_THIRDS;
import static org.fieldwave.dsp.autbus.TransmitMode.TM0;
import static org.fieldwave.dsp.autbus.TransmitMode.TM1;
import static org.fieldwave.dsp.autbus.TransmitMode.TM2;
import static org.fieldwave.dsp.autbus.TransmitMode.TM3;

import java.util.List;
import org.fieldwave.dsp.InputException;

/**
 * The 22 combinations of pilot scheme, code and constellation (tables 19, 20, 38 and 39). Carrier mode A has a pilot
 * on every eighth subcarrier of each symbol; carrier mode B opens each resource block with a whole pilot symbol.
 */
public enum WorkingMode {
    A0(TM0, 209, 177, HALF, 6),
    A1(TM0, 139, 107, TWO_THIRDS, 6),
    A2(TM0, 209, 177, THREE_QUARTERS, 8),
    A3(TM1, 104, 88, HALF, 6),
    A4(TM1, 139, 107, TWO_THIRDS, 6),
    A5(TM1, 209, 177, THREE_QUARTERS, 8),
    A6(TM2, 69, 61, TWO_THIRDS, 6),
    A7(TM2, 104, 88, THREE_QUARTERS, 8),
    A8(TM3, 34, 26, TWO_THIRDS, 6),
    A9(TM3, 51, 43, THREE_QUARTERS, 8),
    B0(TM0, 159, 127, HALF, 4),
    B1(TM0, 239, 207, HALF, 6),
    B2(TM0, 159, 127, TWO_THIRDS, 6),
    B3(TM0, 239, 207, THREE_QUARTERS, 8),
    B4(TM1, 79, 63, HALF, 4),
    B5(TM1, 119, 103, HALF, 6),
    B6(TM1, 159, 127, TWO_THIRDS, 6),
    B7(TM1, 239, 207, THREE_QUARTERS, 8),
    B8(TM2, 79, 63, TWO_THIRDS, 6),
    B9(TM2, 119, 103, THREE_QUARTERS, 8),
    B10(TM3, 39, 31, TWO_THIRDS, 6),
    B11(TM3, 59, 51, THREE_QUARTERS, 8);

    /** In the order of their {@link #number() numbers}. */
    public static final List<WorkingMode> ALL = List.of(values());

    /** The check that the modem appends to each code block (7.2.4). */
    public static final int CRC_OCTETS = 4;

    public static final int MAX_BLOCK_OCTETS = 203;
    public static final int MAX_BLOCKS_PER_SYMBOL = 2;

    private final TransmitMode transmitMode;
    private final int codewordOctets;
    private final int messageOctets;
    private final CodeRate codeRate;
    private final int bitsPerPoint;
    private final boolean pilotSymbol = name().startsWith("B");
    private final int number = (pilotSymbol ? 10 : 0) + Integer.parseInt(name().substring(1));

    WorkingMode(TransmitMode transmitMode, int codewordOctets, int messageOctets, CodeRate codeRate, int bitsPerPoint) {
        this.transmitMode = transmitMode;
        this.codewordOctets = codewordOctets;
        this.messageOctets = messageOctets;
        this.codeRate = codeRate;
        this.bitsPerPoint = bitsPerPoint;
    }

    /** Reads a name such as {@code B3}, in either letter case. */
    public static WorkingMode parse(String name) {
        return ALL.stream()
                .filter(mode -> mode.name().equalsIgnoreCase(name.strip()))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "there is no working mode '" + name + "'; choose one of A0 to A9 and B0 to B11"));
    }

    /** The modes that a bus in this transmit mode can mix. */
    public static List<WorkingMode> of(TransmitMode transmitMode) {
        return ALL.stream().filter(mode -> mode.transmitMode == transmitMode).toList();
    }

    /** 0 to 21, as DLPDUs name the mode: A0 to A9, then B0 to B11. */
    public int number() {
        return number;
    }

    public TransmitMode transmitMode() {
        return transmitMode;
    }

    /** True in carrier mode B, where the first symbol of a resource block carries no data. */
    public boolean hasPilotSymbol() {
        return pilotSymbol;
    }

    /** What a code block carries for the link layer, without the CRC. */
    public int blockOctets() {
        return messageOctets - CRC_OCTETS;
    }

    /** The code blocks in one side band of one symbol: 1 or 2. */
    public int blocksPerSymbol() {
        return codeRate.inputBitsFor(dataSubcarriers() * bitsPerPoint) / (Byte.SIZE * codewordOctets);
    }

    /** What one side band of one symbol carries for the link layer. */
    public int symbolOctets() {
        return blocksPerSymbol() * blockOctets();
    }

    /** The subcarriers of one side band that carry data. */
    public int dataSubcarriers() {
        return transmitMode.subcarriersPerBand() / 8 * (pilotSymbol ? 8 : 7);
    }

    /** The n of the Reed-Solomon code. */
    public int codewordOctets() {
        return codewordOctets;
    }

    /** The k of the Reed-Solomon code: a block and its CRC. */
    public int messageOctets() {
        return messageOctets;
    }

    public CodeRate codeRate() {
        return codeRate;
    }

    /** 4, 6 or 8, for 16-, 64- or 256-QAM. */
    public int bitsPerPoint() {
        return bitsPerPoint;
    }
}
