package org.fieldwave.oqpsk;

import static org.fieldwave.oqpsk.Chips.PER_SYMBOL;
import static org.fieldwave.oqpsk.Chips.SAMPLES_PER_CHIP;
import static org.fieldwave.oqpsk.Chips.SYMBOLS;
import static org.fieldwave.oqpsk.Chips.SYMBOL_SAMPLES;

import java.nio.ByteOrder;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Crc16;
import org.fieldwave.dsp.ring.Constellation;

/**
 * Receives one frame coherently, an octet at a time, from its {@link Lock} on.
 *
 * <p>Each decided octet corrects the carrier's phase and frequency and the chip timing. The loop gains start as those
 * of a least-squares fit to everything since the preamble, and settle at floors that follow a drifting oscillator.
 */
final class FrameTracker {
    private static final int OCTET_SAMPLES = 2 * SYMBOL_SAMPLES;
    private static final int TAIL_SAMPLES = 6 * SYMBOL_SAMPLES;
    private static final int LENGTH_MASK = 0x7F;
    private static final double PHASE_GAIN_FLOOR = 0.3;
    private static final double FREQUENCY_GAIN_FLOOR = 0.04;
    private static final double TIMING_GAIN = 0.2;

    /** Near its peak, the correlation's slope over its height for each sample of timing error. */
    private static final double SLOPE_PER_SAMPLE = 0.5;

    /** Below this share of the header's amplitude, the frame has gone or was never there. */
    private static final double FADED_SHARE = 0.45;

    private final Despreader despreader = new Despreader(2);
    private final SymbolRepair repair = new SymbolRepair();
    private final UnsafeBuffer psdu = new UnsafeBuffer(new byte[OqpskPhy.MAX_PSDU_OCTETS]);
    private final float[] scores = new float[2 * OqpskPhy.MAX_PSDU_OCTETS * SYMBOLS];

    private boolean active;
    private boolean faded;
    private double startSample;
    private float headerEnergy;
    private double headerAmplitude;
    private int length;

    /** The index of the next PSDU octet; -1 is the length. */
    private int octet;

    private double sample;
    private double phaseTurns;
    private double turnsPerSymbol;
    private double firstPhaseTurns;
    private double amplitudeSum;
    private double noiseEnergy;
    private boolean checkOk;
    private int repairedSymbols;

    void start(Lock lock, float headerEnergy) {
        this.headerEnergy = headerEnergy;
        active = true;
        faded = false;
        checkOk = false;
        headerAmplitude = lock.amplitude;
        sample = lock.lengthSample;
        phaseTurns = lock.phaseTurns;
        firstPhaseTurns = phaseTurns;
        turnsPerSymbol = lock.turnsPerSymbol;
        startSample = startSampleOf(lock);
        octet = -1;
        length = 0;
        amplitudeSum = 0;
        noiseEnergy = 0;
        despreader.tune(turnsPerSymbol);
    }

    /** A chip's pulse starts one chip before its peak. */
    static double startSampleOf(Lock lock) {
        return lock.lengthSample - Acquisition.HEADER_SYMBOLS * SYMBOL_SAMPLES - SAMPLES_PER_CHIP;
    }

    /** Decodes the octets that lie wholly before {@code endSample}; returns whether that completed the frame. */
    boolean advance(SampleWindow window, long endSample) {
        while (active && sample + OCTET_SAMPLES < endSample) {
            int value = decodeOctet(window, 2 * SYMBOLS * Math.max(0, octet));
            if (octet < 0) {
                // The top bit is reserved (6.3.3).
                length = value & LENGTH_MASK;
                active = length > Crc16.OCTETS;
            } else {
                psdu.putByte(octet, (byte) value);
            }
            if (++octet == length && active) {
                check();
                active = false;
                return true;
            }
        }
        return false;
    }

    private int decodeOctet(SampleWindow window, int scoresAt) {
        despreader.sample(window, sample, phaseTurns, turnsPerSymbol);
        int low = despreader.decide(0, scores, scoresAt);
        int high = despreader.decide(1, scores, scoresAt + SYMBOLS);
        despreader.assume(0, low);
        despreader.assume(1, high);
        despreader.measure();
        double inPhase = despreader.inPhase(0) + despreader.inPhase(1);
        double quadrature = despreader.quadrature(0) + despreader.quadrature(1);
        double slope = despreader.slope(0) + despreader.slope(1);
        double energy = despreader.inPhaseEnergy(0) + despreader.inPhaseEnergy(1);
        amplitudeSum += inPhase;
        noiseEnergy += energy - inPhase * inPhase / (2 * PER_SYMBOL);
        faded |= inPhase < 2 * FADED_SHARE * headerAmplitude;
        double scale = 1 / Math.max(inPhase, headerAmplitude);
        correct(quadrature * scale / Math.TAU, slope * scale / SLOPE_PER_SAMPLE);
        return high << 4 | low;
    }

    private void correct(double phaseErrorTurns, double timingErrorSamples) {
        double seen = OqpskPhy.HEADER_OCTETS + 1 + octet;
        double fit = 2 / (seen * (seen + 1));
        double phaseGain = Math.max(PHASE_GAIN_FLOOR, (2 * seen - 1) * fit);
        double frequencyGain = Math.max(FREQUENCY_GAIN_FLOOR, 3 * fit);
        double frequencyStep = frequencyGain * phaseErrorTurns / 2;
        // The error belongs to the middle of the octet, a symbol and a half before the next symbol's middle.
        phaseTurns += 2 * turnsPerSymbol + phaseGain * phaseErrorTurns + 1.5 * frequencyStep;
        turnsPerSymbol += frequencyStep;
        // Written so that NaN, from samples too large to square, moves nothing.
        double timingStep = Math.abs(timingErrorSamples) < 1 ? timingErrorSamples : timingErrorSamples > 0 ? 1 : -1;
        sample += OCTET_SAMPLES + TIMING_GAIN * timingStep;
    }

    private void check() {
        checkOk = Crc16.holds(psdu, 0, length);
        repairedSymbols = 0;
        if (!checkOk && !faded) {
            repairedSymbols = repair.attempt(psdu, length, scores, chipAmplitude() / chipNoise());
            checkOk = repairedSymbols > 0;
        }
        // Silence decodes to zeros, and the check sequence of zeros is zero.
        checkOk &= !(faded && isAllZero());
    }

    private boolean isAllZero() {
        for (int n = 0; n < length; n++) {
            if (psdu.getByte(n) != 0) {
                return false;
            }
        }
        return true;
    }

    /**
     * Ends the frame with the stream, whose last sample is followed by silence; returns whether it is complete. If only the
     * last symbol is missing, which is the top of the FCS, the other twelve bits of the FCS vouch for the frame.
     */
    boolean finish(SampleWindow window, long endSample) {
        boolean complete = advance(window, endSample + SYMBOL_SAMPLES / 2);
        if (!complete && advance(window, endSample + 3 * SYMBOL_SAMPLES / 2)) {
            int fcs = Crc16.of(psdu, 0, length - Crc16.OCTETS);
            complete = ((fcs ^ psdu.getShort(length - Crc16.OCTETS, ByteOrder.LITTLE_ENDIAN)) & 0x0FFF) == 0
                    && !isAllZero();
            psdu.putByte(length - 1, (byte) (fcs >> 8));
            checkOk = complete;
            repairedSymbols++;
        }
        active = false;
        faded = true;
        return complete;
    }

    /** Each even chip and the odd one after it make one QPSK point. */
    void showLastOctetIn(Constellation constellation) {
        float scale = (float) (1 / (Math.sqrt(2) * chipAmplitude()));
        for (int chip = 0; chip < 2 * PER_SYMBOL; chip += 2) {
            int symbol = (psdu.getByte(length - 1) >> (chip < PER_SYMBOL ? 0 : 4)) & 0xF;
            int code = symbol * PER_SYMBOL + chip % PER_SYMBOL;
            float i = scale * despreader.level(chip);
            float q = scale * despreader.level(chip + 1);
            double error =
                    Math.hypot(i - Chips.BY_SYMBOL[code] / Math.sqrt(2), q - Chips.BY_SYMBOL[code + 1] / Math.sqrt(2));
            constellation.add(i, q, (float) (error * error));
        }
    }

    boolean isActive() {
        return active;
    }

    /** The energy of eight symbols of this frame while the detector can see it; 0 after that, or once it has faded. */
    float heldEnergy(long atSample) {
        boolean visible = active || (checkOk && atSample < sample + TAIL_SAMPLES);
        return visible && !faded ? headerEnergy : 0;
    }

    double startSample() {
        return startSample;
    }

    /** Once the frame is complete: where its last chip's successor would start. */
    double endSample() {
        return sample - SAMPLES_PER_CHIP;
    }

    DirectBuffer psdu() {
        return psdu;
    }

    int length() {
        return length;
    }

    boolean checkOk() {
        return checkOk;
    }

    int repairedSymbols() {
        return repairedSymbols;
    }

    /** Chip energy over noise density, which is signal over noise in 2 MHz. */
    float snrDb() {
        return (float) (10 * Math.log10(chipAmplitude() * chipAmplitude() / (2 * chipNoise())));
    }

    float powerDbfs() {
        return (float) (20 * Math.log10(chipAmplitude()));
    }

    /** The mean over the frame, from the phase that the carrier gained. */
    float cfoHz() {
        return (float) ((phaseTurns - firstPhaseTurns) / (2 * (length + 1)) * 1e9 / OqpskPhy.SYMBOL_NS);
    }

    private double chipAmplitude() {
        return Math.max(Float.MIN_NORMAL, amplitudeSum / (2 * PER_SYMBOL * (length + 1)));
    }

    /** The variance of a chip about its ideal value. */
    private double chipNoise() {
        return Math.max(1e-6 * chipAmplitude() * chipAmplitude(), noiseEnergy / ((2 * PER_SYMBOL - 1) * (length + 1)));
    }
}
