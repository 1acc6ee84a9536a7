package org.fieldwave.cli.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.fieldwave.cli.Cli;
import org.junit.jupiter.api.Test;

class SweepCommandTest {
    @Test
    void lossesFallWithTheRatioWhateverTheThreads() {
        List<JsonNode> curve = Cli.run("sweep", "--ebn0", "2,6.7", "--frames", 200, "--json", "--threads", 2)
                .succeeded()
                .json();

        assertThat(curve).map(point -> point.get("sent").asInt()).containsExactly(200, 200);
        assertThat(curve.getFirst().get("error_rate").asDouble()).isGreaterThan(0.3);
        assertThat(curve.getLast().get("error_rate").asDouble()).isLessThanOrEqualTo(0.01);
        assertThat(curve.getLast().get("ideal_error_rate").asDouble()).isCloseTo(0.01, within(0.002));
        assertThat(Cli.run("sweep", "--ebn0", "2,6.7", "--frames", 200, "--json", "--threads", 1)
                        .json())
                .isEqualTo(curve);
    }

    @Test
    void theTableEndsWithTheSensitivity() {
        Cli.Result result = Cli.run("sweep", "--ebn0", "3:9:6", "--frames", 50).succeeded();
        assertThat(result.out().lines()).hasSize(3).first().asString().contains("Eb/N0 dB", "ideal");
        assertThat(result.err()).contains("1 % of frames are lost at Eb/N0 9.0 dB");
    }

    @Test
    void readsListsAndRanges() {
        assertThat(Ratios.parse("8dB,-1:-0.7:0.1").db()).containsExactly(-1.0, -0.9, -0.8, -0.7, 8.0);
    }

    @Test
    void refusesWhatCannotBeSwept() {
        Cli.run("sweep", "--ebn0", "9:5").refused("FROM:TO:STEP");
        Cli.run("sweep", "--ebn0", "NaN").refused("not a ratio");
        Cli.run("sweep", "--octets", 200).refused("--octets");
        Cli.run("sweep", "--frames", 0).refused("--frames");
        Cli.run("sweep", "--mode", "B3").refused("--mode is for AUTBUS");
        Cli.run("sweep", "--phy", "autbus", "--octets", 20).refused("--octets is for O-QPSK");
    }
}
