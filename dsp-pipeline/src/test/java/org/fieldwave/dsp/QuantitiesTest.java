package org.fieldwave.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QuantitiesTest {
    @ParameterizedTest
    @CsvSource({"4M,4e6", "2.425G,2425e6", "2425MHz,2425e6", "4e6,4e6", "4 Msps,4e6", "4MS/s,4e6", "-196khz,-196e3"})
    void readsFrequencies(String text, double hz) {
        assertThat(Quantities.parseHz(text)).isEqualTo(hz);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "M", "2,4G", "NaN", "Infinity", "4MM", "0x10", "1e999", "4d"})
    void refusesWhatIsNoFrequency(String text) {
        assertThatThrownBy(() -> Quantities.parseHz(text)).isInstanceOf(InputException.class);
    }

    @ParameterizedTest
    @CsvSource({"500ms,PT0.5S", "10s,PT10S", "30m,PT30M", "9H,PT9H", "1.5,PT1.5S", "192us,PT0.000192S"})
    void readsDurations(String text, Duration duration) {
        assertThat(Quantities.parseDuration(text)).isEqualTo(duration);
    }

    @Test
    void countsAreExact() {
        assertThat(Quantities.parseCount("9007199254740993")).isEqualTo(9_007_199_254_740_993L);
        assertThat(Quantities.parseCount("1.5M")).isEqualTo(1_500_000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-1", "1.5", "1e30"})
    void refusesWhatIsNoCount(String text) {
        assertThatThrownBy(() -> Quantities.parseCount(text)).hasMessageContaining("whole number");
    }

    @Test
    void writesWithPrefixes() {
        assertThat(Quantities.format(2425e6, "Hz")).isEqualTo("2.425 GHz");
        assertThat(Quantities.format(0, "Hz")).isEqualTo("0 Hz");
        assertThat(Quantities.formatBytes(57_612_345_678.0)).isEqualTo("57.6 GB");
        assertThat(Quantities.formatSeconds(0.0015)).isEqualTo("1.5 ms");
    }
}
