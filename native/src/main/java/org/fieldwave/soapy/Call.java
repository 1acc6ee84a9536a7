package org.fieldwave.soapy;

import static org.fieldwave.soapy.CTypes.C_DOUBLE;
import static org.fieldwave.soapy.CTypes.C_POINTER;
import static org.fieldwave.soapy.CTypes.C_SIZE_T;
import static org.fieldwave.soapy.CTypes.KWARGS;
import static org.fieldwave.soapy.CTypes.RANGE;
import static org.fieldwave.soapy.CTypes.offset;

import java.lang.foreign.Arena;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.StructLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A downcall off the hot path, with its arguments. Each method makes the call, turns a driver's exception into a Java
 * one, copies the result and frees it the way the API asks. Strings and directions are converted on the way in.
 */
@SuppressWarnings("restricted")
final class Call {
    private final Soapy library;
    private final CFunction function;
    private final List<Object> arguments;

    Call(Soapy library, CFunction function, Object... arguments) {
        this.library = library;
        this.function = function;
        this.arguments = new ArrayList<>(Arrays.asList(arguments));
    }

    /** For a setter. A driver that logs an error and returns success has failed too. */
    void run() throws SoapyException {
        int status = value(Integer.class);
        Optional<String> logged = DriverLog.takeError();
        if (logged.isPresent() || status != 0) {
            throw new SoapyException(logged.orElseGet(() -> library.describe(status)));
        }
    }

    <T> T value(Class<T> type) throws SoapyException {
        try (Arena arena = Arena.ofConfined()) {
            return type.cast(checked(arena));
        }
    }

    String string() throws SoapyException {
        MemorySegment pointer = value(MemorySegment.class);
        String text = text(pointer);
        library.call(CFunction.FREE, pointer).unchecked();
        return text;
    }

    Range range() throws SoapyException {
        try (Arena arena = Arena.ofConfined()) {
            return rangeAt((MemorySegment) checked(arena));
        }
    }

    List<Range> ranges() throws SoapyException {
        MemorySegment array = array(RANGE);
        List<Range> ranges = array.elements(RANGE).map(Call::rangeAt).toList();
        library.call(CFunction.FREE, array).unchecked();
        return ranges;
    }

    List<String> strings() throws SoapyException {
        MemorySegment array = array(C_POINTER);
        List<String> strings = stringsAt(array, array.byteSize() / C_POINTER.byteSize());
        try (Arena arena = Arena.ofConfined()) {
            library.call(CFunction.STRINGS_CLEAR, arena.allocateFrom(C_POINTER, array), (long) strings.size())
                    .unchecked();
        }
        return strings;
    }

    List<Map<String, String>> maps() throws SoapyException {
        MemorySegment array = array(KWARGS);
        List<Map<String, String>> maps = array.elements(KWARGS).map(Call::mapAt).toList();
        library.call(CFunction.KWARGS_LIST_CLEAR, array, (long) maps.size()).unchecked();
        return maps;
    }

    /** For the functions outside the device API, which set no status. */
    @Nullable
    Object unchecked() {
        try (Arena arena = Arena.ofConfined()) {
            return invoke(arena);
        }
    }

    /** The text that an unchecked function returns and keeps. */
    String constant() {
        return text((MemorySegment) Objects.requireNonNull(unchecked()));
    }

    /** The struct that an unchecked function returns. */
    MemorySegment struct(Arena arena) {
        return (MemorySegment) Objects.requireNonNull(invoke(arena));
    }

    static String text(MemorySegment pointer) {
        return pointer.address() == 0
                ? ""
                : DriverLog.oneLine(pointer.reinterpret(Long.MAX_VALUE).getString(0));
    }

    static Map<String, String> mapAt(MemorySegment kwargs) {
        long size = kwargs.get(C_SIZE_T, offset(KWARGS, "size"));
        List<String> keys = stringsAt(kwargs.get(C_POINTER, offset(KWARGS, "keys")), size);
        List<String> values = stringsAt(kwargs.get(C_POINTER, offset(KWARGS, "vals")), size);
        Map<String, String> map = new LinkedHashMap<>();
        for (int n = 0; n < size; n++) {
            map.put(keys.get(n), values.get(n));
        }
        return map;
    }

    /** Calls a function whose last parameter receives the length of the array that it returns. */
    private MemorySegment array(MemoryLayout element) throws SoapyException {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment length = arena.allocate(C_SIZE_T);
            arguments.add(length);
            return ((MemorySegment) checked(arena)).reinterpret(length.get(C_SIZE_T, 0) * element.byteSize());
        }
    }

    /** A failed call may return anything, even true, so only the thread's status tells. */
    private Object checked(Arena arena) throws SoapyException {
        DriverLog.takeError();
        Object result = invoke(arena);
        if (!Objects.equals(library.call(CFunction.LAST_STATUS).unchecked(), 0)) {
            throw new SoapyException(library.call(CFunction.LAST_ERROR).constant());
        }
        return Objects.requireNonNull(result);
    }

    private @Nullable Object invoke(Arena arena) {
        List<Object> converted = new ArrayList<>(List.of(library.address(function)));
        if (function.descriptor().returnLayout().orElse(null) instanceof StructLayout) {
            converted.add(arena);
        }
        for (Object argument : arguments) {
            converted.add(
                    switch (argument) {
                        case String text -> arena.allocateFrom(text);
                        case Direction direction -> direction.code();
                        default -> argument;
                    });
        }
        try {
            return function.handle().invokeWithArguments(converted);
        } catch (Throwable e) {
            throw new LinkageError("cannot call " + function.symbol(), e);
        }
    }

    private static Range rangeAt(MemorySegment range) {
        return new Range(range.get(C_DOUBLE, offset(RANGE, "minimum")), range.get(C_DOUBLE, offset(RANGE, "maximum")));
    }

    private static List<String> stringsAt(MemorySegment pointers, long count) {
        return pointers.reinterpret(count * C_POINTER.byteSize())
                .elements(C_POINTER)
                .map(pointer -> text(pointer.get(C_POINTER, 0)))
                .toList();
    }
}
