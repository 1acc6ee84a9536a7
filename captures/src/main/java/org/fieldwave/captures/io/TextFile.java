package org.fieldwave.captures.io;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.fieldwave.dsp.InputException;

/** Text as editors and instruments save it: UTF-8, -16 or -32, with or without a byte-order mark, any line ending. */
public final class TextFile {
    /** The longest line that {@link #reader} accepts. */
    public static final int MAX_LINE_CHARS = 1 << 20;

    private static final String MARK = "\uFEFF";
    private static final int SNIFFED_BYTES = 64;

    /** UTF-32 comes first, since its little-endian mark starts with that of UTF-16. */
    private static final List<Charset> MARKED = List.of(UTF_32LE, UTF_32BE, UTF_16LE, UTF_16BE, UTF_8);

    private record Encoding(Charset charset, int markBytes) {}

    private TextFile() {}

    /** The whole text of a file, or of standard input for {@code -}, as {@link #decode} gives it. */
    public static String read(Path path, int maxBytes) {
        try (ByteStream in = ByteStream.open(path)) {
            byte[] bytes = in.readNBytes(maxBytes);
            if (in.read() >= 0) {
                throw new InputException(
                        in.name() + " is larger than the limit of " + maxBytes + " bytes; is it the right file?");
            }
            return decode(in.name(), bytes);
        } catch (IOException e) {
            throw Failures.unreadable(path.toString(), e);
        }
    }

    /** The text without its mark, with each line ending as {@code \n}. Binary data and code pages are refused. */
    public static String decode(String name, byte[] bytes) {
        Encoding encoding = encodingOf(bytes);
        ByteBuffer in = ByteBuffer.wrap(bytes).position(encoding.markBytes());
        CharBuffer out = CharBuffer.allocate(bytes.length);
        boolean failed = encoding.charset().newDecoder().decode(in, out, true).isError();
        String text = out.flip().toString().replace("\r\n", "\n").replace('\r', '\n');
        if (text.indexOf('\0') >= 0) {
            throw new InputException(name + " is not a text file; is it the right file?");
        }
        if (failed) {
            long line = 1 + text.chars().filter(c -> c == '\n').count();
            throw new InputException(
                    name + ", line " + line + ": not " + encoding.charset() + " text; save the file as UTF-8");
        }
        return text;
    }

    /** The lines of a text of any length. Bytes that are not UTF-8 are read as Latin-1, which instruments write. */
    public static BufferedReader reader(ByteStream in) throws IOException {
        return new BufferedReader(new LineLimit(in.name(), characters(in)));
    }

    /** As {@link #reader}, for a parser that sets its own limits. */
    public static Reader characters(ByteStream in) throws IOException {
        Encoding encoding = encodingOf(in.peek(SNIFFED_BYTES));
        in.skipNBytes(encoding.markBytes());
        return encoding.charset().equals(UTF_8)
                ? new InputStreamReader(in, new Utf8OrLatin1())
                : new InputStreamReader(in, encoding.charset());
    }

    private static Encoding encodingOf(byte[] bytes) {
        for (Charset charset : MARKED) {
            byte[] mark = MARK.getBytes(charset);
            if (bytes.length >= mark.length && Arrays.equals(bytes, 0, mark.length, mark, 0, mark.length)) {
                return new Encoding(charset, mark.length);
            }
        }
        // Unmarked UTF-16 shows by the zero half of each ASCII character.
        int pairs = Math.min(bytes.length, SNIFFED_BYTES) / 2;
        int lowFirst = 0;
        int highFirst = 0;
        for (int n = 0; n < pairs; n++) {
            lowFirst += bytes[2 * n] != 0 && bytes[2 * n + 1] == 0 ? 1 : 0;
            highFirst += bytes[2 * n] == 0 && bytes[2 * n + 1] != 0 ? 1 : 0;
        }
        return new Encoding(lowFirst > highFirst ? UTF_16LE : highFirst > lowFirst ? UTF_16BE : UTF_8, 0);
    }

    /** Stops a file without line ends from filling the memory. */
    private static final class LineLimit extends Reader {
        private final String name;
        private final Reader in;
        private int lineChars;

        LineLimit(String name, Reader in) {
            this.name = name;
            this.in = in;
        }

        @Override
        public int read(char[] into, int offset, int length) throws IOException {
            int count = in.read(into, offset, length);
            for (int n = offset; n < offset + count; n++) {
                lineChars = into[n] == '\n' || into[n] == '\r' ? 0 : lineChars + 1;
                if (lineChars > MAX_LINE_CHARS) {
                    throw new InputException(
                            name + " has a line of over " + MAX_LINE_CHARS + " characters; is it the right file?");
                }
            }
            return count;
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}
