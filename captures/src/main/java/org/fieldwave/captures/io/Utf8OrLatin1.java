package org.fieldwave.captures.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.CodingErrorAction;

/** Decodes UTF-8, and takes each byte that is not part of it as Latin-1, so that an instrument's "µs" survives. */
final class Utf8OrLatin1 extends CharsetDecoder {
    private final CharsetDecoder utf8 = UTF_8.newDecoder();

    Utf8OrLatin1() {
        super(UTF_8, 1, 1);
        onMalformedInput(CodingErrorAction.REPLACE);
    }

    @Override
    protected CoderResult decodeLoop(ByteBuffer in, CharBuffer out) {
        CoderResult result = utf8.decode(in, out, false);
        while (result.isError()) {
            if (!out.hasRemaining()) {
                return CoderResult.OVERFLOW;
            }
            out.put((char) (in.get() & 0xFF));
            result = utf8.decode(in, out, false);
        }
        return result;
    }
}
