package org.fieldwave.sdr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.fieldwave.dsp.SampleBlock;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The stand-in plays a ramp, so each sample says which one it is. */
class RadioSourceTest {
    private static final int RAMP_SAMPLES = 1 << 20;

    @TempDir
    static Path folder;

    private final StandIn air = new StandIn();
    private final List<String> notices = new ArrayList<>();

    /** @param misplaced samples whose index is not their value */
    private record Heard(long samples, int gaps, long lost, long misplaced, boolean estimated) {}

    @BeforeAll
    static void writeRamp() throws IOException {
        ByteBuffer ramp = ByteBuffer.allocate(4 * RAMP_SAMPLES).order(ByteOrder.LITTLE_ENDIAN);
        for (int n = 0; n < RAMP_SAMPLES; n++) {
            ramp.putInt(n);
        }
        Files.write(folder.resolve("ramp"), ramp.array());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "mtu=2040; 0; 0",
                "short=37; 0; 0",
                "timed=0,mtu=4096; 0; 0",
                "timed=0,mtu=512,short=300; 0; 0",
                "overflow_at=0.02,lose=12345; 1; 12345",
                "drop_at=0.0203,lose=7,short=100; 1; 7",
                "drop_at=0.01,overflow_at=0.03,lose=5000; 2; 10000"
            })
    void everySampleIsInItsPlaceAndEveryLostOneCounted(String faults, int gaps, long lost) throws IOException {
        assertThat(listen(faults, 50_001)).isEqualTo(new Heard(50_001, gaps, lost, 0, false));
    }

    @Test
    void withoutStampsAnOverflowIsMarkedAndEstimated() throws IOException {
        Heard heard = listen("timed=0,overflow_at=0.02", 50_000);

        assertThat(heard.gaps).isOne();
        assertThat(heard.lost).isPositive();
        assertThat(heard.estimated).isTrue();
    }

    @Test
    void aReaderThatFallsBehindIsToldExactlyWhatItMissed() throws Exception {
        try (Radio radio = air.open("wait=0,buffer=0.01,play=" + folder.resolve("ramp"))) {
            RadioSource source = radio.receive(StandIn.TUNING);
            SampleBlock block = StandIn.next(source, StandIn.block(source, 1000));
            int offset = StandIn.word(block, 0);
            Thread.sleep(50);
            StandIn.next(source, block);

            assertThat(block.followsGap()).isTrue();
            assertThat(block.firstSample()).isGreaterThan(40_000);
            assertThat((block.firstSample() + offset) % RAMP_SAMPLES).isEqualTo(StandIn.word(block, 0));
        }
    }

    @Test
    void aStalledStreamIsRestarted() throws IOException {
        Heard heard = listen("stall_at=0.02", 100_000);

        assertThat(heard.lost).isGreaterThan(900_000);
        assertThat(heard).isEqualTo(new Heard(100_000, 1, heard.lost, 0, false));
        assertThat(notices).hasSize(2).last().asString().endsWith("is back");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"stall_at=0.02,cure=reopen", "remove_at=0.02,absent=1.5"})
    void aRadioThatComesBackIsOpenedAgain(String faults) throws IOException {
        Heard heard = listen(faults, 100_000);

        assertThat(heard.samples).isEqualTo(100_000);
        assertThat(notices).anyMatch(notice -> notice.endsWith("opening it again"));
        assertThat(notices).last().asString().endsWith("is back");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"stall_at=0,cure=never; TIMEOUT", "remove_at=0.01; unplugged"})
    void aRadioThatStaysAwayEndsInAnError(String faults, String reason) {
        assertThatThrownBy(() -> listen(faults, 100_000, Duration.ofSeconds(1)))
                .isInstanceOf(IOException.class)
                .hasMessageContainingAll("did not come back", reason, "check its cable");
    }

    @Test
    void theRoundedRateIsReadBack() throws IOException {
        try (Radio radio = air.open("master_clock=100e6")) {
            assertThat(radio.receive(Tuning.of(6e6, 2425e6)).info().rateHz()).isEqualTo(100e6 / 17);
        }
    }

    @Test
    void aClosedRadioEndsItsStream() throws IOException {
        Radio radio = air.open("");
        RadioSource source = radio.receive(StandIn.TUNING);
        SampleBlock block = StandIn.next(source, StandIn.block(source, 100));
        radio.close();

        assertThat(source.read(block)).isFalse();
    }

    @Test
    void readingAllocatesNothing() throws IOException {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (Radio radio = air.open("")) {
            RadioSource source = radio.receive(StandIn.TUNING);
            SampleBlock block = StandIn.block(source, 16);
            long leastBytes = Long.MAX_VALUE;
            for (int round = 0; round < 500 && leastBytes > 0; round++) {
                long before = threads.getCurrentThreadAllocatedBytes();
                for (int n = 0; n < 2000; n++) {
                    StandIn.next(source, block);
                }
                leastBytes = Math.min(leastBytes, threads.getCurrentThreadAllocatedBytes() - before);
            }
            assertThat(leastBytes).isZero();
        }
    }

    private Heard listen(String faults, long samples) throws IOException {
        return listen(faults, samples, Duration.ofMinutes(1));
    }

    private Heard listen(String faults, long samples, Duration patience) throws IOException {
        String arguments = air.arguments(faults + ",play=" + folder.resolve("ramp"));
        try (Radio radio =
                Radio.open(new RadioChoice(arguments, Optional.empty(), Optional.empty(), patience), notices::add)) {
            RadioSource source = radio.receive(StandIn.TUNING);
            source.endAfter(samples);
            SampleBlock block = StandIn.block(source, 3000);
            long count = 0;
            long end = 0;
            long misplaced = 0;
            int gaps = 0;
            while (StandIn.next(source, block).count() > 0) {
                for (int n = 0; n < block.count(); n++) {
                    misplaced += StandIn.word(block, n) == (block.firstSample() + n) % RAMP_SAMPLES ? 0 : 1;
                }
                gaps += block.followsGap() ? 1 : 0;
                count += block.count();
                end = block.endSample();
            }
            return new Heard(count, gaps, end - count, misplaced, source.lossIsEstimated());
        }
    }
}
