package org.fieldwave.captures.wav;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.captures.io.ByteSource;
import org.fieldwave.captures.io.ByteStream;
import org.fieldwave.captures.io.Region;
import org.fieldwave.captures.iq.Capture;
import org.fieldwave.captures.iq.Dataset;
import org.fieldwave.captures.iq.FileName;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.SampleFormat;

/** Reads WAV and RF64. Pairs of channels are I and Q; an odd number of channels are real signals. */
public final class WavReader {
    private static final int EXTENSIBLE_TAG = 0xFFFE;
    private static final int SUBFORMAT_AT = 24;
    private static final long SIZE_WRAP = 1L << 32;

    private final String name;
    private final Region file;
    private final Consumer<String> warnings;
    private ByteBuffer format = ByteBuffer.allocate(0);
    private Auxi auxi = Auxi.NONE;
    private long ds64DataSize = Wav.NO_SIZE;

    private WavReader(String name, Region file, Consumer<String> warnings) {
        this.name = name;
        this.file = file;
        this.warnings = warnings;
    }

    public static boolean recognizes(byte[] start) {
        return new String(start, ISO_8859_1).matches("(?s)(RIFF|RF64|BW64).{4}WAVE.*");
    }

    public static Dataset read(String name, Region file, Overrides user, Consumer<String> warnings) throws IOException {
        WavReader reader = new WavReader(name, file, warnings);
        ByteStream in = file.source().openAt(Wav.FILE_HEADER_BYTES);
        boolean handedOn = false;
        try {
            long statedSize = reader.seekData(in);
            Region data = file.isEndless()
                    ? Region.endless(ByteSource.ofPipe(ByteStream.of(name, new PipedData(in, statedSize))))
                    : reader.measureData(in, statedSize);
            Dataset dataset = reader.describe(data, user);
            handedOn = file.isEndless();
            return dataset;
        } finally {
            if (!handedOn) {
                in.close();
            }
        }
    }

    /** Reads the chunks before the samples, and returns the size that is stated for those. */
    private long seekData(ByteStream in) throws IOException {
        while (true) {
            Chunk chunk = Chunk.peek(in, 0).orElseThrow(() -> damaged("no data chunk"));
            if (chunk.name().equals("data")) {
                in.skip(Wav.CHUNK_HEADER_BYTES);
                return ds64DataSize == Wav.NO_SIZE ? chunk.size() : ds64DataSize;
            }
            readChunk(in, chunk);
        }
    }

    private void readChunk(ByteStream in, Chunk chunk) throws IOException {
        in.skip(Wav.CHUNK_HEADER_BYTES);
        ByteBuffer body = ByteBuffer.wrap(in.peek((int) Math.min(chunk.size(), ByteStream.LOOK_AHEAD_BYTES)))
                .order(LITTLE_ENDIAN);
        if (chunk.name().equals("fmt ")) {
            format = body;
        } else if (chunk.name().equals("auxi")) {
            auxi = Auxi.parse(body);
        } else if (chunk.name().equals("ds64") && body.limit() >= 2 * Long.BYTES) {
            ds64DataSize = Math.max(0, body.getLong(Long.BYTES));
        }
        in.skip(chunk.size());
        Chunk.skipPadding(in, chunk.size());
    }

    /** The stated size, or that plus a multiple of 4 GB, is believed if the file ends or another chunk starts there. */
    private Region measureData(ByteStream in, long statedSize) throws IOException {
        long start = in.position();
        long present = file.length() - start;
        for (long size = statedSize; size <= present; size += SIZE_WRAP) {
            in.skip(start + size - in.position());
            Chunk.skipPadding(in, size);
            if (in.position() == file.length() || readTrailingChunks(in)) {
                return new Region(file.source(), start, size);
            }
        }
        if (statedSize != Wav.NO_SIZE) {
            String fault = statedSize > present ? " is cut off" : " has a wrong size in its header";
            warnings.accept(name + fault + ": " + statedSize + " bytes of samples are stated, and the " + present
                    + " that are there are used");
        }
        return new Region(file.source(), start, present);
    }

    private boolean readTrailingChunks(ByteStream in) throws IOException {
        long start = in.position();
        Optional<Chunk> chunk = Chunk.peek(in, 0);
        while (chunk.isPresent()
                && in.position() + Wav.CHUNK_HEADER_BYTES + chunk.get().size() <= file.length()) {
            readChunk(in, chunk.get());
            chunk = Chunk.peek(in, 0);
        }
        // Samples can look like one chunk by chance, but hardly like chunks that end where the file does.
        return in.position() > start && file.length() - in.position() < Wav.CHUNK_HEADER_BYTES;
    }

    private Dataset describe(Region data, Overrides user) {
        int channels = format.limit() < Wav.FORMAT_BYTES ? 0 : format.getChar(2);
        if (channels == 0 || channels > Dataset.MAX_CHANNELS) {
            throw damaged("no usable fmt chunk");
        }
        boolean extensible = format.getChar(0) == EXTENSIBLE_TAG && format.limit() >= SUBFORMAT_AT + 2;
        int tag = format.getChar(extensible ? SUBFORMAT_AT : 0);
        int bits = format.getChar(14);
        // A sample may sit in a wider slot than its bits need.
        int bytes = Math.max(Math.ceilDiv(bits, 8), format.getChar(12) / channels);
        SampleFormat samples = user.format()
                .or(() -> Wav.typeOf(tag, bytes).map(type -> new SampleFormat(channels % 2 == 0, type, false)))
                .orElseThrow(() -> new InputException(name + " holds " + bits + "-bit samples of WAV format " + tag
                        + ", which are neither plain PCM nor float; convert it, or give the right --format"));
        return new Dataset(
                name,
                data,
                Optional.of(samples),
                FileName.positive((double) Integer.toUnsignedLong(format.getInt(4))),
                Dataset.numberedChannels(Math.max(1, samples.complex() ? channels / 2 : channels)),
                List.of(Capture.first(auxi.centerHz(), auxi.start())),
                Optional.empty());
    }

    private InputException damaged(String what) {
        return new InputException(name + " is a cut-off or damaged WAV file (" + what + "); copy or record it again");
    }
}
