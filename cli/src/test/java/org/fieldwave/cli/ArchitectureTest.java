package org.fieldwave.cli;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

/** The module rules of docs/architecture.md. */
class ArchitectureTest {
    private static final List<String> BELOW_RUNTIME =
            List.of("dsp", "captures", "soapy", "sdr", "oqpsk", "ofdm", "mac", "upper");

    /** What each module may use. The command line stays away from the C API, which sdr wraps. */
    private static final Map<String, List<String>> MAY_USE = Map.ofEntries(
            Map.entry("dsp", List.of()),
            Map.entry("captures", List.of("dsp")),
            Map.entry("soapy", List.of()),
            Map.entry("sdr", List.of("soapy", "dsp")),
            Map.entry("oqpsk", List.of("dsp")),
            Map.entry("ofdm", List.of("dsp")),
            Map.entry("mac", List.of("dsp")),
            Map.entry("upper", List.of("mac", "dsp")),
            Map.entry("runtime", BELOW_RUNTIME),
            Map.entry(
                    "perf",
                    Stream.concat(BELOW_RUNTIME.stream(), Stream.of("runtime")).toList()),
            Map.entry("cli", List.of("runtime", "perf", "dsp", "captures", "sdr", "oqpsk", "ofdm", "mac", "upper")));

    private static final JavaClasses PRODUCT = importProduct();

    private static JavaClasses importProduct() {
        ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
        return new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                .withImportOption(location -> !location.contains("jmh_generated") && !location.contains("-tests.jar"))
                .importPackages("org.fieldwave");
    }

    @Test
    void everyClassBelongsToAModule() {
        classes()
                .should()
                .resideInAnyPackage(packagesOf(MAY_USE.keySet().stream()))
                .check(PRODUCT);
    }

    @Test
    void modulesUseOnlyWhatTheyMay() {
        MAY_USE.forEach((module, allowed) -> noClasses()
                .that()
                .resideInAnyPackage(packagesOf(Stream.of(module)))
                .should()
                .dependOnClassesThat(resideInAPackage("org.fieldwave..")
                        .and(not(resideInAnyPackage(packagesOf(Stream.concat(allowed.stream(), Stream.of(module)))))))
                .allowEmptyShould(true)
                .check(PRODUCT));
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("org.fieldwave.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void everyPackageIsNullMarked() {
        assertThat(PRODUCT.stream().map(JavaClass::getPackage).distinct())
                .allMatch(pack -> pack.isAnnotatedWith(NullMarked.class), "has a @NullMarked package-info");
    }

    private static String[] packagesOf(Stream<String> modules) {
        return modules.map(module -> "org.fieldwave." + module + "..").toArray(String[]::new);
    }
}
