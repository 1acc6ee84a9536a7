package org.fieldwave.soapy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.lang.foreign.AddressLayout;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.GroupLayout;
import java.lang.foreign.MemoryLayout;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Generates the bindings with jextract, and compares its descriptors with ours. */
@EnabledIfSystemProperty(named = "fieldwave.jextract", matches = "true", disabledReason = "needs -Pjextract")
class JextractTest {
    private static final Path OUTPUT = Path.of("target/jextract");

    @Test
    void descriptorsEqualTheGeneratedOnes() throws Exception {
        assumeTrue(Tools.run("sh", "-c", "command -v jextract").status() == 0, "jextract is not on the PATH");
        generate();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {OUTPUT.toUri().toURL()})) {
            Class<?> header = loader.loadClass("generated.Api");
            for (CFunction function : CFunction.values()) {
                Object generated =
                        header.getMethod(function.symbol() + "$descriptor").invoke(null);
                assertThat(shape(function.descriptor())).as(function.symbol()).isEqualTo(shape((FunctionDescriptor)
                        generated));
            }
            Object handler = loader.loadClass("generated.SoapySDRLogHandler")
                    .getMethod("descriptor")
                    .invoke(null);
            assertThat(shape(DriverLog.HANDLER)).isEqualTo(shape((FunctionDescriptor) handler));
        }
    }

    private static void generate() throws Exception {
        Files.createDirectories(OUTPUT);
        Path header = Files.writeString(OUTPUT.resolve("api.h"), """
                #include <SoapySDR/Device.h>
                #include <SoapySDR/Logger.h>
                #include <SoapySDR/Version.h>
                """);
        List<String> command = new ArrayList<>(List.of("jextract", "--output", OUTPUT.toString()));
        command.addAll(List.of("-t", "generated", "--header-class-name", "Api"));
        command.addAll(List.of("-l", "SoapySDR", "--include-typedef", "SoapySDRLogHandler"));
        command.addAll(List.of("--include-typedef", "SoapySDRRange", "--include-typedef", "SoapySDRKwargs"));
        for (CFunction function : CFunction.values()) {
            command.addAll(List.of("--include-function", function.symbol()));
        }
        command.add(header.toString());
        Tools.run(command.toArray(String[]::new)).succeeded();
        try (Stream<Path> files = Files.list(OUTPUT.resolve("generated"))) {
            String[] sources = files.map(Path::toString)
                    .filter(name -> name.endsWith(".java"))
                    .toArray(String[]::new);
            assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, sources))
                    .isZero();
        }
    }

    private static List<Object> shape(FunctionDescriptor descriptor) {
        return List.of(
                descriptor.returnLayout().map(JextractTest::shape),
                descriptor.argumentLayouts().stream().map(JextractTest::shape).toList());
    }

    /** jextract gives pointers a target and anonymous structs a made-up name; neither changes a call. */
    private static Object shape(MemoryLayout layout) {
        return switch (layout) {
            case AddressLayout pointer -> pointer.withoutTargetLayout();
            case GroupLayout struct ->
                struct.memberLayouts().stream().map(JextractTest::shape).toList();
            default -> layout;
        };
    }
}
