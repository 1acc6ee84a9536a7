package org.fieldwave.ofdm.code;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.util.Arrays;
import org.opentest4j.TestAbortedException;

/** Phil Karn's decoders, as independent judges. Tests that make one are skipped where libfec is not installed. */
@SuppressWarnings("restricted")
final class Libfec {
    private final Arena arena = Arena.ofAuto();
    private final SymbolLookup library;

    Libfec() {
        try {
            library = SymbolLookup.libraryLookup("libfec.so.0", Arena.global());
        } catch (IllegalArgumentException e) {
            throw new TestAbortedException("libfec is not installed", e);
        }
    }

    /** Takes a symbol for each mother bit, from 0 for a sure 0 to 255 for a sure 1, with six steps of tail. */
    byte[] viterbi(byte[] symbols) {
        int bits = symbols.length / 2 - 6;
        call("set_viterbi27_polynomial_port", JAVA_INT, arena.allocateFrom(JAVA_INT, 0x6D, 0x4F));
        Object decoder = call("create_viterbi27_port", ADDRESS, bits);
        MemorySegment out = arena.allocate(bits / 8 + 1);
        call("init_viterbi27_port", JAVA_INT, decoder, 0);
        call("update_viterbi27_blk_port", JAVA_INT, decoder, arena.allocateFrom(JAVA_BYTE, symbols), bits + 6);
        call("chainback_viterbi27_port", JAVA_INT, decoder, out, bits, 0);
        call("delete_viterbi27_port", JAVA_INT, decoder);
        return out.asSlice(0, bits / 8).toArray(JAVA_BYTE);
    }

    /** Corrects the word in place and tells how many octets it changed; negative if it cannot. */
    int reedSolomon(byte[] word, int parityOctets) {
        Object code = call("init_rs_char", ADDRESS, 8, 0x11D, 1, 1, parityOctets, 255 - word.length);
        MemorySegment octets = arena.allocateFrom(JAVA_BYTE, word);
        int corrected = (int) call("decode_rs_char", JAVA_INT, code, octets, MemorySegment.NULL, 0);
        call("free_rs_char", JAVA_INT, code);
        MemorySegment.copy(octets, JAVA_BYTE, 0, word, 0, word.length);
        return corrected;
    }

    private Object call(String name, MemoryLayout result, Object... arguments) {
        MemoryLayout[] layouts = Arrays.stream(arguments)
                .map(argument -> argument instanceof Integer ? JAVA_INT : ADDRESS)
                .toArray(MemoryLayout[]::new);
        try {
            return Linker.nativeLinker()
                    .downcallHandle(library.findOrThrow(name), FunctionDescriptor.of(result, layouts))
                    .invokeWithArguments(arguments);
        } catch (Throwable e) {
            throw new AssertionError(name, e);
        }
    }
}
