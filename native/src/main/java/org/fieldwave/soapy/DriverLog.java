package org.fieldwave.soapy;

import static org.fieldwave.soapy.CTypes.C_INT;
import static org.fieldwave.soapy.CTypes.C_POINTER;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandles;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Takes over the drivers' log. Some drivers report a failure only there, so errors are kept for the call that caused
 * them. The rest, such as a letter for each overflow, is shown only if {@code SOAPY_SDR_LOG_LEVEL} is set.
 */
final class DriverLog {
    static final int ERROR = 3;
    static final FunctionDescriptor HANDLER = FunctionDescriptor.ofVoid(C_INT, C_POINTER);

    private static final boolean VERBOSE = System.getenv("SOAPY_SDR_LOG_LEVEL") != null;
    private static final ThreadLocal<@Nullable String> LAST_ERROR = new ThreadLocal<>();

    private DriverLog() {}

    @SuppressWarnings("restricted")
    static MemorySegment newHandler() {
        try {
            return Linker.nativeLinker()
                    .upcallStub(
                            MethodHandles.lookup().findStatic(DriverLog.class, "log", HANDLER.toMethodType()),
                            HANDLER,
                            Arena.global());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the log handler is missing", e);
        }
    }

    /** The last error logged on this thread since the previous call. */
    static Optional<String> takeError() {
        String error = LAST_ERROR.get();
        LAST_ERROR.remove();
        return Optional.ofNullable(error);
    }

    /** A driver's text, fit for one line of a terminal. */
    static String oneLine(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cf}\\s]+", " ").strip();
    }

    static void log(int level, MemorySegment message) {
        if (level <= ERROR) {
            LAST_ERROR.set(Call.text(message));
        }
        if (VERBOSE) {
            System.err.println("SoapySDR: " + Call.text(message));
        }
    }
}
