package org.fieldwave.upper.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.Jazzer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.fieldwave.mac.wire.OctetWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs Jazzer over {@link FuzzTargets}, seeded and briefly. For longer, set {@code -Dfuzz.runs} and {@code -Dfuzz.seed}. */
class FuzzTest {
    private static final long RUNS = Long.getLong("fuzz.runs", 5000);

    @Test
    void noInputBreaksAParser(@TempDir Path corpus) throws IOException, InterruptedException {
        for (int target = 0; target < FuzzTargets.ALL.size(); target++) {
            List<byte[]> seeds = FuzzTargets.ALL.get(target).seeds();
            for (int n = 0; n < seeds.size(); n++) {
                Files.write(
                        corpus.resolve(target + "-" + n),
                        new OctetWriter().u8(target).octets(seeds.get(n)).toByteArray());
            }
        }

        // In a process of its own, since Jazzer rewrites classes. It leaves an input that fails in target/.
        Process jazzer = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
                        "--enable-native-access=ALL-UNNAMED",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-Xmx512m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Jazzer.class.getName(),
                        "--target_class=" + FuzzTargets.class.getName(),
                        "--instrumentation_includes=org.fieldwave.**",
                        "--instrumentation_excludes=org.fieldwave.mac.security.**:org.fieldwave.mac.wire.Octets",
                        "--custom_hook_includes=org.fieldwave.**",
                        "--custom_hook_excludes=org.fieldwave.mac.security.**:org.fieldwave.mac.wire.Octets",
                        "-seed=" + Long.getLong("fuzz.seed", 1),
                        "-runs=" + RUNS,
                        "-max_len=600",
                        "-timeout=60",
                        corpus.toString())
                .directory(Path.of("target").toFile())
                .redirectErrorStream(true)
                .start();
        List<String> log = jazzer.inputReader()
                .lines()
                .filter(line -> !line.matches("#\\d+\\s+(NEW|REDUCE).*|INFO: Instrumented.*"))
                .toList();

        Files.write(Path.of("target", "fuzz.log"), log);

        assertThat(jazzer.waitFor()).as(() -> String.join("\n", log)).isZero();
        assertThat(log).anyMatch(line -> line.startsWith("Done " + RUNS + " runs"));
    }
}
