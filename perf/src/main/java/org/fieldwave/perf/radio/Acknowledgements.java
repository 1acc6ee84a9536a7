package org.fieldwave.perf.radio;

import java.nio.ByteOrder;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Crc16;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.oqpsk.OqpskBurst;

/** The waveforms of all 256 acknowledgements, which differ only in their sequence number (802.15.4-2006 7.2.2.3). */
final class Acknowledgements {
    private static final byte FRAME_TYPE = 2;

    private final float[][] i = new float[256][];
    private final float[][] q = new float[256][];

    Acknowledgements(StreamInfo info) {
        for (int sequence = 0; sequence < i.length; sequence++) {
            byte[] psdu = {FRAME_TYPE, 0, (byte) sequence, 0, 0};
            UnsafeBuffer octets = new UnsafeBuffer(psdu);
            octets.putShort(3, (short) Crc16.of(octets, 0, 3), ByteOrder.LITTLE_ENDIAN);
            OqpskBurst burst = OqpskBurst.of(psdu, 0).withAmplitude(0.7);
            int count = (int) Math.ceil(burst.endSeconds() * info.rateHz());
            i[sequence] = new float[count];
            q[sequence] = new float[count];
            burst.addTo(i[sequence], q[sequence], 0, count, info.rateHz());
        }
    }

    int samples() {
        return i[0].length;
    }

    float[] i(int sequence) {
        return i[sequence];
    }

    float[] q(int sequence) {
        return q[sequence];
    }
}
