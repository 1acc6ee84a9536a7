package org.fieldwave.perf.bench;

import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Securing a frame of the greatest length, which must fit in the millisecond before an acknowledgement. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class CcmBenchmark {
    private static final int HEADER_OCTETS = 21;
    private static final int MESSAGE_OCTETS = 100;
    private static final int MIC_OFFSET = HEADER_OCTETS + MESSAGE_OCTETS;
    private static final int MIC_OCTETS = 4;

    private final Ccm ccm = new Ccm(Key.of(new byte[Key.OCTETS]));
    private final UnsafeBuffer frame = new UnsafeBuffer(ByteBuffer.allocateDirect(MIC_OFFSET + MIC_OCTETS));

    @Benchmark
    public void sign() {
        ccm.sign(frame, 0, MIC_OFFSET, MIC_OCTETS);
    }

    @Benchmark
    public void seal() {
        ccm.seal(frame, 0, HEADER_OCTETS, frame, HEADER_OCTETS, MESSAGE_OCTETS, frame, MIC_OFFSET, MIC_OCTETS);
    }
}
