package org.fieldwave.captures.wav;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.fieldwave.captures.io.Output;
import org.fieldwave.captures.iq.Capture;
import org.fieldwave.captures.iq.Container;
import org.fieldwave.captures.iq.Provenance;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.SampleType;
import org.fieldwave.dsp.StreamInfo;

/**
 * The header of a new WAV file. It keeps room for a ds64 chunk, so that the file can turn into RF64 once it passes
 * 4 GB. Until the file is finished its sizes say "unknown", which readers take to mean "all that is there".
 */
public final class WavContainer implements Container {
    private static final int MAX_HEADER_BYTES = 256;

    private final Output out;
    private final StreamInfo info;
    private final Auxi auxi;

    public WavContainer(Output out, StreamInfo info, Provenance provenance) throws IOException {
        this.out = out;
        this.info = info;
        auxi = new Auxi(info.centerHz(), provenance.start());
        out.write(header(0, false));
    }

    /** How a WAV file stores these samples: as they are, except that its eight-bit samples are unsigned. */
    public static StreamInfo stored(String name, StreamInfo info) {
        SampleFormat given = info.format();
        SampleType type = given.type() == SampleType.I8 ? SampleType.U8 : given.type();
        if (given.bigEndian() || !Wav.TYPES.contains(type)) {
            throw new InputException(
                    name + ": WAV cannot hold " + given + " samples; use --format ci16 or cf32, or write SigMF");
        }
        if (info.rateHz() < 1 || info.rateHz() > Wav.NO_SIZE) {
            throw new InputException(name + ": WAV cannot hold a rate of " + info.rateHz() + "; write SigMF");
        }
        return new StreamInfo(new SampleFormat(given.complex(), type, false), info.rateHz(), info.centerHz());
    }

    @Override
    public void finish(List<Capture> captures, long sampleBytes) throws IOException {
        out.rewrite(0, header(sampleBytes, true));
        out.write(ByteBuffer.allocate((int) (sampleBytes % 2)));
    }

    private ByteBuffer header(long dataBytes, boolean finished) {
        SampleFormat format = info.format();
        long rateHz = Math.round(info.rateHz());
        long frames = dataBytes / format.bytesPerSample();
        ByteBuffer header = ByteBuffer.allocate(MAX_HEADER_BYTES).order(LITTLE_ENDIAN);
        header.position(Wav.FILE_HEADER_BYTES + Wav.CHUNK_HEADER_BYTES + Wav.DS64_BYTES);
        chunk(header, "fmt ", Wav.FORMAT_BYTES)
                .putChar((char) Wav.tagOf(format.type()))
                .putChar((char) (format.complex() ? 2 : 1))
                .putInt((int) rateHz)
                .putInt((int) Math.min(Wav.NO_SIZE, rateHz * format.bytesPerSample()))
                .putChar((char) format.bytesPerSample())
                .putChar((char) (8 * format.type().bytes()));
        if (!auxi.equals(Auxi.NONE)) {
            chunk(header, "auxi", Auxi.BYTES).put(auxi.emit(rateHz, info.nsAt(frames)));
        }
        long riffBytes = header.position() + dataBytes + dataBytes % 2;
        boolean large = riffBytes >= Wav.NO_SIZE;
        boolean sized = finished && !large;
        chunk(header, "data", sized ? dataBytes : Wav.NO_SIZE).flip();
        chunk(header, large ? "RF64" : "RIFF", sized ? riffBytes : Wav.NO_SIZE).put("WAVE".getBytes(US_ASCII));
        chunk(header, large ? "ds64" : "JUNK", Wav.DS64_BYTES);
        if (large) {
            header.putLong(riffBytes).putLong(dataBytes).putLong(frames);
        }
        return header.rewind();
    }

    private static ByteBuffer chunk(ByteBuffer into, String name, long size) {
        return into.put(name.getBytes(US_ASCII)).putInt((int) size);
    }
}
