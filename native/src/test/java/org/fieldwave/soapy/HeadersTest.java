package org.fieldwave.soapy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fieldwave.soapy.CTypes.C_DOUBLE;
import static org.fieldwave.soapy.CTypes.C_INT;
import static org.fieldwave.soapy.CTypes.C_POINTER;
import static org.fieldwave.soapy.CTypes.C_SIZE_T;

import java.lang.foreign.AddressLayout;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.StructLayout;
import java.lang.foreign.ValueLayout;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Has the compiler hold every signature, constant and struct to the installed headers. */
class HeadersTest {
    /** Reduces a C type to what the calling convention sees of it. */
    private static final String PROBE = """
            #include <SoapySDR/Device.h>
            #include <SoapySDR/Logger.h>
            #include <SoapySDR/Version.h>
            #include <type_traits>
            using namespace std;
            template <size_t> struct Integer;
            template <class T> using Kind = conditional_t<is_pointer_v<T>, void *,
                conditional_t<(is_integral_v<T> || is_enum_v<T>) && !is_same_v<T, bool>,
                    Integer<sizeof(conditional_t<is_void_v<T>, char, T>)> *, T>>;
            template <class R, class... A> auto shape(R (*)(A...)) -> Kind<R> (*)(Kind<A>...);
            """;

    @TempDir
    Path folder;

    @Test
    void bindingsMatchTheHeaders() throws Exception {
        List<String> claims = new ArrayList<>();
        for (CFunction function : CFunction.values()) {
            claims.add(signature(function.symbol(), function.descriptor()));
        }
        claims.add(signature("SoapySDRLogHandler()", DriverLog.HANDLER));
        for (Field constant : StreamCodes.class.getFields()) {
            claims.add("SOAPY_SDR_" + constant.getName() + " == " + constant.getInt(null));
        }
        for (Direction direction : Direction.values()) {
            claims.add("SOAPY_SDR_" + direction + " == " + direction.code());
        }
        claims.add("SOAPY_SDR_ERROR == " + DriverLog.ERROR);
        claims.addAll(layout(CTypes.RANGE));
        claims.addAll(layout(CTypes.KWARGS));

        compile(claims).succeeded();
    }

    @Test
    void theProbeCatchesWrongBindings() throws Exception {
        Tools.Result result = compile(List.of(
                // The shape that setupStream had in 0.7.
                signature(
                        "SoapySDRDevice_setupStream",
                        FunctionDescriptor.of(
                                C_INT, C_POINTER, C_POINTER, C_INT, C_POINTER, C_POINTER, C_SIZE_T, C_POINTER)),
                signature("SoapySDRDevice_getSampleRate", FunctionDescriptor.of(C_DOUBLE, C_POINTER, C_INT, C_INT))));

        assertThat(result.output().lines().filter(line -> line.contains("static assertion failed")))
                .hasSize(2);
    }

    private Tools.Result compile(List<String> claims) throws Exception {
        String asserts =
                claims.stream().map(claim -> "static_assert(" + claim + ");\n").collect(Collectors.joining());
        Path source = Files.writeString(folder.resolve("probe.cpp"), PROBE + asserts);
        return Tools.run("env", "LC_ALL=C", "g++", "-std=c++17", "-fsyntax-only", source.toString());
    }

    private static String signature(String function, FunctionDescriptor descriptor) {
        String result = descriptor.returnLayout().map(HeadersTest::kind).orElse("void");
        String parameters =
                descriptor.argumentLayouts().stream().map(HeadersTest::kind).collect(Collectors.joining(", "));
        return "is_same_v<decltype(shape(%s)), %s (*)(%s)>".formatted(function, result, parameters);
    }

    private static List<String> layout(StructLayout struct) {
        String name = struct.name().orElseThrow();
        List<String> claims = new ArrayList<>();
        claims.add("sizeof(%s) == %d".formatted(name, struct.byteSize()));
        claims.add("alignof(%s) == %d".formatted(name, struct.byteAlignment()));
        for (MemoryLayout member : struct.memberLayouts()) {
            String field = member.name().orElseThrow();
            claims.add("offsetof(%s, %s) == %d".formatted(name, field, CTypes.offset(struct, field)));
            claims.add("is_same_v<Kind<decltype(%s::%s)>, %s>".formatted(name, field, kind(member)));
        }
        return claims;
    }

    private static String kind(MemoryLayout layout) {
        return switch (layout) {
            case AddressLayout _ -> "void *";
            case ValueLayout.OfBoolean _ -> "bool";
            case ValueLayout.OfDouble _ -> "double";
            case ValueLayout.OfInt _, ValueLayout.OfLong _ -> "Integer<" + layout.byteSize() + "> *";
            default -> layout.name().orElseThrow();
        };
    }
}
