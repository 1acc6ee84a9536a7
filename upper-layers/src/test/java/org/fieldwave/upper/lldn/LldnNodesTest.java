package org.fieldwave.upper.lldn;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Stream;
import org.fieldwave.mac.lldn.frame.Assignment;
import org.fieldwave.mac.lldn.frame.Command;
import org.fieldwave.mac.lldn.frame.Mode;
import org.fieldwave.mac.lldn.frame.ShortFrameWriter;
import org.fieldwave.mac.lldn.frame.Superframe;
import org.fieldwave.mac.lldn.link.Plan;
import org.fieldwave.mac.lldn.link.Trouble;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.wire.Octets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The nodes against frames that are lost, or that should not be there. */
class LldnNodesTest {
    private final LldnBench bench = new LldnBench();
    private final Plan.Entry actuator = bench.plan.entries().getLast();
    private final Superframe superframe = bench.plan.superframeOf(actuator);
    private final ShortFrameWriter writer = new ShortFrameWriter();
    private final Map<Trouble, Long> before = new EnumMap<>(Trouble.class);

    private void goOnline() {
        bench.host.run(Duration.ofSeconds(1));
        Stream.of(Trouble.values()).forEach(trouble -> before.put(trouble, bench.troubles.get(trouble)));
    }

    /** Those since the network went online. */
    private Stream<Trouble> troubles() {
        return before.keySet().stream()
                .flatMap(trouble ->
                        Stream.generate(() -> trouble).limit(bench.troubles.get(trouble) - before.get(trouble)));
    }

    /** Sends a frame at this time of the next superframe. */
    private void injectAt(long offsetNs, byte[] psdu) {
        bench.host.run(Duration.ofNanos(
                superframe.periodNs() - bench.coordinator.sinceBeaconNs().orElseThrow() + offsetNs));
        bench.inject(psdu);
        bench.host.run(Duration.ofMillis(5));
    }

    private byte[] written() {
        return Octets.copy(writer.psdu(), 0, writer.length());
    }

    private void assertReadInEverySuperframe() {
        bench.readings.clear();
        bench.host.run(Duration.ofSeconds(1));
        assertThat(bench.readings).hasSize(100).containsOnly(LldnBench.READING);
    }

    @ParameterizedTest
    @CsvSource({
        "c4, MALFORMED_FRAMES",
        "c40000, MALFORMED_FRAMES",
        "84770000, MALFORMED_FRAMES",
        "41880100ffff00000000, MALFORMED_FRAMES",
        "c4adde0000, STRAY_FRAMES",
        "84180000, STRAY_FRAMES",
        "4401010000, STRAY_FRAMES"
    })
    void aBadFrameIsCountedAndDropped(String psdu, Trouble trouble) {
        goOnline();

        injectAt(7_000_000, HexFormat.of().parseHex(psdu));

        assertThat(troubles()).containsExactly(trouble);
        assertThat(bench.readings).containsOnly(LldnBench.READING);
        assertReadInEverySuperframe();
    }

    @Test
    void aFrameInASlotIsTakenOnlyOnTimeAndAtItsLength() {
        goOnline();
        bench.lost = psdu -> psdu[0] == (byte) 0xC4;

        injectAt(superframe.startNs(0) + 40_000, HexFormat.of().parseHex("c401000000"));
        injectAt(superframe.startNs(0), HexFormat.of().parseHex("c40200000000"));
        injectAt(superframe.startNs(0) + 30_000, HexFormat.of().parseHex("c403000000"));

        assertThat(troubles()).filteredOn(Trouble.STRAY_FRAMES::equals).hasSize(2);
        assertThat(bench.readings).containsOnly(LldnBench.READING, 3L);
    }

    @Test
    void aSetpointIsRepeatedUntilItIsAcknowledgedAndTakenOnce() {
        goOnline();
        bench.lost = psdu -> psdu[0] == (byte) 0x84;
        bench.sent.clear();

        bench.coordinator.sendSetpoint(actuator, 0x55);
        bench.host.run(Duration.ofMillis(100));
        assertThat(bench.setpointsTaken).isEmpty();
        assertThat(bench.sent)
                .filteredOn(psdu -> psdu[0] == (byte) 0xC4 && psdu[1] == 0x55)
                .hasSizeBetween(4, 5);

        bench.lost = _ -> false;
        bench.host.run(Duration.ofMillis(100));
        assertThat(bench.setpointsTaken).containsExactly(0x55L);
        assertThat(bench.outputs).containsExactly(0x55L);
    }

    @ParameterizedTest
    @CsvSource({"15, 5, 10000", "20, 0, 10000", "15, 0, 0", "99, 0, 10000", "15, 200, 10000"})
    void aSensorRecoversFromAForgedConfiguration(int channel, int slot, int periodUs) {
        goOnline();
        writer.setupBeacon(Mode.CONFIGURATION);
        byte[] beacon = written();
        writer.command(new Command.ConfigurationRequest(
                LldnBench.SENSOR.eui64(),
                new Assignment(9, channel, slot, 1, false, false),
                new Superframe(periodUs, 900, 64, 192, false, 6, 0)));
        byte[] request = written();

        bench.host.run(Duration.ofNanos(
                superframe.periodNs() - bench.coordinator.sinceBeaconNs().orElseThrow() - 10_000));
        bench.inject(beacon);
        bench.host.run(Duration.ofNanos(Transceiver.durationNs(beacon.length) + superframe.turnaroundNs()));
        bench.inject(request);
        bench.host.run(Duration.ofSeconds(4));

        assertThat(troubles()).isNotEmpty();
        assertReadInEverySuperframe();
    }
}
