package org.fieldwave.captures.wav;

import java.util.List;
import java.util.Optional;
import org.fieldwave.dsp.SampleType;

/**
 * The numbers of WAV, which its reader and writer share. All are little-endian.
 *
 * <pre>
 * file:  | "RIFF" or "RF64" | size: 4 | "WAVE" | chunks |
 * chunk: | name: 4 | size: 4 | body, padded to 2 |
 * "fmt ": | tag: 2 | channels: 2 | rate: 4 | bytes a second: 4 | bytes a frame: 2 | bits: 2 | ... |
 * "ds64": | size of the file: 8 | size of "data": 8 | frames: 8 | 0: 4 |
 * </pre>
 */
final class Wav {
    static final int FILE_HEADER_BYTES = 12;
    static final int CHUNK_HEADER_BYTES = 8;
    static final int DS64_BYTES = 28;
    static final int FORMAT_BYTES = 16;

    /** A size that is in the ds64 chunk, or was not known when the header was written. */
    static final long NO_SIZE = 0xFFFF_FFFFL;

    /** Eight-bit samples are unsigned, wider ones signed. */
    static final List<SampleType> TYPES =
            List.of(SampleType.U8, SampleType.I16, SampleType.I24, SampleType.I32, SampleType.F32, SampleType.F64);

    private static final int PCM = 1;
    private static final int FLOAT = 3;

    private Wav() {}

    static int tagOf(SampleType type) {
        return type.isFloat() ? FLOAT : PCM;
    }

    static Optional<SampleType> typeOf(int tag, int bytes) {
        return TYPES.stream()
                .filter(type -> tagOf(type) == tag && type.bytes() == bytes)
                .findFirst();
    }
}
