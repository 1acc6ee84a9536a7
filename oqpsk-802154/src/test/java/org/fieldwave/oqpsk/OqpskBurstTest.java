package org.fieldwave.oqpsk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.kernel.IqBuffer;
import org.fieldwave.dsp.kernel.SampleDecoder;
import org.fieldwave.dsp.model.MemorySource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OqpskBurstTest {
    @ParameterizedTest
    @CsvSource({
        "0, 11011001110000110101001000101110", "1, 11101101100111000011010100100010",
        "7, 10011100001101010010001011101101", "8, 10001100100101100000011101111011",
        "15, 11001001011000000111011110111000"
    })
    void sendsTheChipsOfTheStandardOnIAndQInTurn(int symbol, String chips) {
        IqBuffer x = new IqBuffer(1000);
        OqpskBurst.of(new byte[] {(byte) symbol}, 0).addTo(x.i, x.q, 0, 1000, 4e6);
        for (int chip = 0; chip < 32; chip++) {
            int peak = 12 * 64 + 2 * chip + 2;
            assertThat((chip % 2 == 0 ? x.i : x.q)[peak]).isCloseTo(chips.charAt(chip) == '1' ? 1 : -1, within(1e-5f));
        }
    }

    @Property(tries = 20, seed = "1")
    void anyWindowIsThatPartOfTheWhole(@ForAll @IntRange(max = 4000) int from) {
        OqpskBurst burst = OqpskBurst.of(new byte[] {1, 2, 3, 4, 5}, 1.23e-5)
                .withOffsetHz(1.1e6)
                .withClockPpm(70);
        float[] whole = new float[4500];
        float[] part = new float[500];
        burst.addTo(whole, new float[4500], 0, 4500, 11e6);
        burst.addTo(part, new float[500], from, 500, 11e6);
        assertThat(part).containsExactly(Arrays.copyOfRange(whole, from, from + 500), within(1e-5f));
    }

    @Test
    void matchesTheWaveformOfGrIeee802154() throws IOException {
        Path folder = Path.of(System.getProperty("fieldwave.root"), "../shared/vectors/oqpsk");
        assumeTrue(Files.isDirectory(folder), "../shared is absent");
        MemorySegment stored = MemorySegment.ofArray(Files.readAllBytes(folder.resolve("gr-ieee802-15-4-4msps.ci16")));
        MemorySource source = new MemorySource(Air.band(SampleFormat.CI16, 4e6, 0, 0, 0).info, stored);
        int count = (int) source.length();
        IqBuffer theirs = new IqBuffer(count);
        new SampleDecoder(SampleFormat.CI16).decode(stored, 0, count, theirs.i, theirs.q, 0);

        List<Air.Heard> heard = Air.hear(source, OqpskReceiver.Options.DEFAULT);
        IqBuffer ours = new IqBuffer(count);
        for (Air.Heard frame : heard) {
            OqpskBurst.of(HexFormat.of().parseHex(frame.psdu()), frame.sample() / 4e6)
                    .addTo(ours.i, ours.q, 0, count, 4e6);
        }

        assertThat(heard)
                .map(Air.Heard::psdu)
                .isEqualTo(Files.readAllLines(folder.resolve("gr-ieee802-15-4-4msps.frames.txt")));
        assertThat(dot(ours, theirs) / Math.sqrt(dot(ours, ours) * dot(theirs, theirs)))
                .isGreaterThan(0.999);
    }

    private static double dot(IqBuffer a, IqBuffer b) {
        double sum = 0;
        for (int n = 0; n < a.i.length; n++) {
            sum += a.i[n] * b.i[n] + a.q[n] * b.q[n];
        }
        return sum;
    }
}
