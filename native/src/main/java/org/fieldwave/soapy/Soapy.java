package org.fieldwave.soapy;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A loaded libSoapySDR. Its error state belongs to the operating system's thread, so call it from platform threads.
 */
public final class Soapy {
    private static final String ABI = "0.8";

    private static @Nullable Soapy loaded;

    private final Map<CFunction, MemorySegment> addresses = new EnumMap<>(CFunction.class);

    private Soapy(SymbolLookup symbols) {
        for (CFunction function : CFunction.values()) {
            symbols.find(function.symbol()).ifPresent(address -> addresses.put(function, address));
        }
    }

    /** Finds the library the first time it is needed. */
    public static synchronized Soapy load() throws SoapyException {
        if (loaded == null) {
            loaded = find(LibrarySearch.on(System.getProperty("os.name", ""), System.getenv()));
            loaded.takeOverLog();
        }
        return loaded;
    }

    static Soapy find(LibrarySearch search) throws SoapyException {
        String problem = null;
        for (String candidate : search.candidates()) {
            Optional<Soapy> library = lookUp(candidate).map(Soapy::new);
            if (library.isPresent()) {
                Optional<String> fault = library.get().fault();
                if (fault.isEmpty()) {
                    return library.get();
                }
                problem = Objects.requireNonNullElse(problem, candidate + " " + fault.get());
            }
        }
        String missing =
                "radios need the SoapySDR library, and " + search.candidates().getFirst() + " could not be loaded";
        throw new SoapyException(Objects.requireNonNullElse(problem, missing) + "; " + search.mend());
    }

    /** The arguments of each device that matches. Without {@code driver=}, every installed driver searches. */
    public List<Map<String, String>> enumerate(String arguments) throws SoapyException {
        return call(CFunction.ENUMERATE_STR_ARGS, arguments).maps();
    }

    public SoapyDevice open(String arguments) throws SoapyException {
        MemorySegment device = call(CFunction.MAKE_STR_ARGS, arguments).value(MemorySegment.class);
        if (device.address() == 0) {
            throw new SoapyException("the driver gave no device");
        }
        return new SoapyDevice(this, device);
    }

    /** Splits {@code key=value,key=value} as the library does. */
    public Map<String, String> parse(String arguments) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment kwargs = call(CFunction.KWARGS_FROM_STRING, arguments).struct(arena);
            Map<String, String> map = Call.mapAt(kwargs);
            call(CFunction.KWARGS_CLEAR, kwargs).unchecked();
            return map;
        }
    }

    /** The name of one of the {@link StreamCodes}. */
    public String describe(int code) {
        return call(CFunction.ERR_TO_STR, code).constant();
    }

    Call call(CFunction function, Object... arguments) {
        return new Call(this, function, arguments);
    }

    MemorySegment address(CFunction function) {
        return Objects.requireNonNull(addresses.get(function));
    }

    @SuppressWarnings("restricted")
    private static Optional<SymbolLookup> lookUp(String candidate) {
        try {
            return Optional.of(SymbolLookup.libraryLookup(candidate, Arena.global()));
        } catch (IllegalArgumentException notThere) {
            return Optional.empty();
        }
    }

    /** In 0.7 setupStream has the same symbol and other parameters, so the version must be checked first. */
    private Optional<String> fault() {
        if (addresses.containsKey(CFunction.GET_ABI_VERSION)) {
            String version = call(CFunction.GET_ABI_VERSION).constant();
            if (!version.equals(ABI) && !version.startsWith(ABI + "-")) {
                return Optional.of("has SoapySDR ABI " + version + ", and Fieldwave needs " + ABI);
            }
        }
        for (CFunction function : CFunction.values()) {
            if (!addresses.containsKey(function)) {
                return Optional.of("is not SoapySDR " + ABI + ": it lacks " + function.symbol());
            }
        }
        return Optional.empty();
    }

    private void takeOverLog() {
        call(CFunction.REGISTER_LOG_HANDLER, DriverLog.newHandler()).unchecked();
        // A module that logs while the process exits must not call into a JVM that is gone.
        Runtime.getRuntime()
                .addShutdownHook(new Thread(() ->
                        call(CFunction.REGISTER_LOG_HANDLER, MemorySegment.NULL).unchecked()));
    }
}
