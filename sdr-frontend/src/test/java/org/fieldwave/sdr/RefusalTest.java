package org.fieldwave.sdr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.fieldwave.dsp.InputException;
import org.fieldwave.soapy.Direction;
import org.junit.jupiter.api.Test;

class RefusalTest {
    private final StandIn air = new StandIn();

    @Test
    void settingsOutOfRangeNameTheRangeAndTheFlag() {
        try (Radio radio = air.open("")) {
            refused(() -> radio.receive(Tuning.of(500e6, 2425e6)), "500 Msps", "200 Msps", "--rate");
            refused(() -> radio.receive(Tuning.of(4e6, 24e9)), "24 GHz", "6 GHz", "--center");
            refused(() -> radio.receive(StandIn.TUNING.withGain(Gain.parse("90"))), "76 dB", "--gain");
            refused(() -> radio.receive(StandIn.TUNING.withGain(Gain.parse("pga=90"))), "76 dB", "PGA");
            refused(() -> radio.receive(StandIn.TUNING.withGain(Gain.parse("LNA=8"))), "'LNA'", "PGA");
            refused(() -> radio.receive(new Tuning(4e6, 2e9, Optional.empty(), Optional.of("J9"), "")), "RX2");
            refused(() -> radio.transmit(Tuning.of(4e6, 2425e6)), "explicit gain");
        }
    }

    @Test
    void aMissingOrUnusableRadioIsNamed() {
        refused(() -> Radio.open("driver=absent"), "no radio found for 'driver=absent'", "install");
        refused(() -> Radio.open("hackrf"), "--device driver=hackrf");
        refused(() -> air.open("mtu=banana"), "cannot open", "mtu=banana");
        RadioChoice atomic = new RadioChoice(
                air.arguments(""), Optional.of("atomic"), Optional.empty(), RadioChoice.DEFAULT_PATIENCE);
        refused(() -> Radio.open(atomic, notice -> {}), "--clock-source", "internal, external");
        try (Radio radio = Radio.open("driver=null,type=null")) {
            refused(() -> radio.receive(Tuning.of(4e6, 2425e6)), "cannot stream");
        }
    }

    @Test
    void aRadioWithoutAClockRefusesSlotTiming() {
        try (Radio radio = air.open("timed=0")) {
            refused(() -> radio.bursts(StandIn.TUNING, 100), "has no clock", "USRP");
        }
    }

    @Test
    void gainsAreReadInAnyCase() {
        assertThat(Gain.parse(" -3.5 dB")).isEqualTo(new Gain.Overall(-3.5));
        assertThat(Gain.parse("lna=24, VGA = 20dB")).isEqualTo(new Gain.Staged(Map.of("LNA", 24.0, "VGA", 20.0)));
        for (String bad : new String[] {"", "NaN", "loud", "10,20", "LNA=", "LNA=8,"}) {
            refused(() -> Gain.parse(bad), "is not a gain");
        }
    }

    @Property(seed = "4")
    void aHackRfsGainIsSpreadInStepsThatItHas(@ForAll @IntRange(max = 116) int gainDb) {
        Map<String, Double> db = ((Gain.Staged) HackRf.spread(Direction.RX, gainDb)).db();

        assertThat(db.get("LNA")).isIn(0.0, 8.0, 16.0, 24.0, 32.0, 40.0);
        assertThat(db.get("VGA")).isBetween(0.0, 62.0);
        assertThat(db.get("LNA") + db.get("VGA") + db.get("AMP")).isEqualTo(gainDb - gainDb % 2);
    }

    private static void refused(ThrowingCallable action, String... words) {
        assertThatThrownBy(action)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(words)
                .hasMessageNotContaining("\n");
    }
}
