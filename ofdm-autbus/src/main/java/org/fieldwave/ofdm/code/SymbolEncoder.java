package org.fieldwave.ofdm.code;

import org.agrona.DirectBuffer;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.ofdm.signal.Spectrum;

/** Turns the code blocks of one half-side band into its constellation points. */
public final class SymbolEncoder {
    private final WorkingMode mode;
    private final OuterCode outerCode;
    private final BitMap bitMap;
    private final float[] coordinateOfPlaces = new float[1 << BitMap.PLACES_PER_AXIS];
    private final int[] motherBitAt;
    private final byte[] codeword;
    private final byte[] motherBits;
    private final float[] coordinates;

    public SymbolEncoder(WorkingMode mode) {
        this.mode = mode;
        outerCode = new OuterCode(mode);
        bitMap = BitMap.of(mode);
        int[] places = bitMap.places();
        // The octets after the codeword stay 0: they are the fill, which brings the encoder back to state 0.
        codeword = new byte[Math.ceilDiv(places.length / 2, Byte.SIZE)];
        motherBits = new byte[2 * Byte.SIZE * codeword.length];
        coordinates = new float[2 * mode.transmitMode().subcarriersPerBand()];
        motherBitAt = new int[BitMap.PLACES_PER_AXIS * bitMap.axes(0).length];
        for (int bit = 0; bit < places.length; bit++) {
            if (places[bit] != BitMap.PUNCTURED) {
                motherBitAt[places[bit]] = bit;
            }
        }
        Qam qam = new Qam(mode.bitsPerPoint());
        for (int bits = 0; bits < coordinateOfPlaces.length; bits++) {
            coordinateOfPlaces[bits] = qam.coordinateOf(bits >> (BitMap.PLACES_PER_AXIS - mode.bitsPerPoint() / 2));
        }
    }

    /** Encodes the code block at {@code source[offset...]} as the half-side band's block {@code index}. */
    public void put(int index, DirectBuffer source, int offset) {
        source.getBytes(offset, codeword, 0, mode.blockOctets());
        outerCode.encode(codeword, 0);
        ConvolutionalCode.encode(codeword, codeword.length, motherBits);
        int[] axes = bitMap.axes(index);
        for (int axis = 0; axis < axes.length; axis++) {
            int place = BitMap.PLACES_PER_AXIS * axis;
            int bits = (motherBits[motherBitAt[place]] << 3)
                    | (motherBits[motherBitAt[place + 1]] << 2)
                    | (motherBits[motherBitAt[place + 2]] << 1)
                    | motherBits[motherBitAt[place + 3]];
            coordinates[axes[axis]] = coordinateOfPlaces[bits];
        }
    }

    /** Writes the points of the blocks that were put, with the pilots of carrier mode A between them. */
    public void writeTo(SideBand band, Spectrum points) {
        System.arraycopy(coordinates, 0, points.re(), 0, points.size());
        System.arraycopy(coordinates, points.size(), points.im(), 0, points.size());
        if (!mode.hasPilotSymbol()) {
            float[] reference = Reference.of(mode.transmitMode(), band).re();
            for (int k = Profile.CURRENT.pilotOffset(); k < points.size(); k += Profile.PILOT_SPACING) {
                points.re()[k] = reference[k];
            }
        }
    }
}
