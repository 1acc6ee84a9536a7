package org.fieldwave.ofdm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.OptionalDouble;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.dsp.model.Noise;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SampleRatesTest {
    @ParameterizedTest
    @CsvSource({
        "ri16, 98.304e6, 0, 252",
        "ri16, 100e6, 0, 252",
        "rf32, 70e6, 0, 252",
        "ri16, 500e6, 0, 252",
        "ri16, 40e6, 0, 124",
        "ci16, 50e6, 16.6e6, 252",
        "ci16, 33e6, 16.896e6, 252",
        "cf32, 100e6, 0, 252",
        "ci16, 20e6, 9.216e6, 124"
    })
    void theTransmitterMeetsTable41(String format, double rateHz, double centerHz, int blocks) throws IOException {
        StreamInfo info = infoOf(format, rateHz, centerHz);
        float[][] planes = Signals.transmit(info, WorkingMode.A9, 2);
        Signals.Heard heard = Signals.receive(MemorySource.of(info, planes[0], planes[1]));
        heard.assertExactly(blocks);
        assertThat(heard.senders)
                .allSatisfy(sender -> assertThat(sender.evmDb()).isLessThan(-45));
    }

    /** One crystal drives a radio's sampling and its tuner, whose synthesizer may add an error of its own. */
    @ParameterizedTest
    @CsvSource({
        "B3, 20e6, 9.216e6, 150, 0, 122",
        "B7, 50e6, 20e6, -150, 0, 124",
        "B9, 20e6, 9.216e6, 40, 9000, 61",
        "A9, 40e6, 16e6, -90, -15000, 126"
    })
    void aRadiosErrorsAreFollowed(
            WorkingMode mode, double rateHz, double centerHz, double ppm, double tunerHz, int blocksPerFrame)
            throws IOException {
        double slow = 1 / (1 + ppm / 1e6);
        float[][] planes = Signals.transmit(infoOf("ci8", rateHz * slow, centerHz * slow + tunerHz), mode, 2);
        new Noise(1).addTo(planes[0], planes[1], planes[0].length, 1e-4);
        Signals.Heard heard = Signals.receive(MemorySource.of(infoOf("ci8", rateHz, centerHz), planes[0], planes[1]));
        heard.assertExactly(2L * blocksPerFrame);
        assertThat(heard.clocksPpm.getFirst()).isCloseTo(ppm, within(1.0));
    }

    @ParameterizedTest
    @CsvSource({"ri16, 20e6, 0", "ci8, 10e6, 9e6", "ci8, 20e6, 24.576e6", "ci16, 50e6, 2.4e9"})
    void samplesThatCannotHoldTheSignalAreRefused(String format, double rateHz, double centerHz) {
        assertThatThrownBy(() -> new AutbusTransmitter(infoOf(format, rateHz, centerHz), TransmitMode.TM0))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("cannot hold AUTBUS");
    }

    private static StreamInfo infoOf(String format, double rateHz, double centerHz) {
        return new StreamInfo(SampleFormat.parse(format).orElseThrow(), rateHz, OptionalDouble.of(centerHz));
    }
}
