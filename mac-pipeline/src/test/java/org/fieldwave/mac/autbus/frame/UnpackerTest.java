package org.fieldwave.mac.autbus.frame;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.autbus.BlockPlace;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.mac.wire.OctetWriter;
import org.junit.jupiter.api.Test;

class UnpackerTest {
    private static final class Found implements Unpacker.Listener {
        final List<String> good = new ArrayList<>();
        int damaged;

        @Override
        public void onDlpdu(Dlpdu dlpdu, BlockPlace place) {
            good.add(place.frame() + ":" + HexFormat.of().formatHex(dlpdu.toByteArray()));
        }

        @Override
        public void onDamaged(Dlpdu dlpdu, BlockPlace place) {
            damaged++;
        }
    }

    /** Each code block is given a frame of its own, so that a frame's number tells where a DLPDU began. */
    @Property(seed = "3", tries = 150)
    void aLostBlockCostsOnlyTheDlpdusThatItTouches(@ForAll WorkingMode mode, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<String> expected = new ArrayList<>();
        BitSet lost = new BitSet();
        Packer packer = new Packer(_ -> random.nextInt(5) == 0 ? null : randomDlpdu(random), (dlpdu, firstFrame) -> {
            if (lost.nextSetBit((int) firstFrame) < 0) {
                expected.add(firstFrame + ":" + HexFormat.of().formatHex(dlpdu));
            }
        });
        Found found = new Found();
        Unpacker unpacker = new Unpacker(found);

        for (int frame = 0; frame < 200; frame++) {
            lost.set(frame, random.nextInt(20) == 0);
            UnsafeBuffer octets = new UnsafeBuffer(new byte[mode.blockOctets()]);
            packer.fill(frame, octets, mode.blockOctets());
            unpacker.accept(new CodeBlock()
                    .content(mode, octets, 0, !lost.get(frame), 0)
                    .place(frame, 4, SideBand.LOWER, 0));
        }
        unpacker.onGap();

        assertThat(found.good).isEqualTo(expected);
        assertThat(found.damaged).isZero();
    }

    @Test
    void aDlpduWithABadCrcIsCountedAndTheNextIsFound() {
        byte[] query = DlpduWriter.of(DlpduType.STATUS_QUERY, 1, 0).build();
        byte[] block = Arrays.copyOf(
                new OctetWriter().octets(query).octets(query).octets(query).toByteArray(),
                WorkingMode.A0.blockOctets());
        block[query.length + 4] ^= 2;
        Found found = new Found();

        new Unpacker(found).accept(new CodeBlock().content(WorkingMode.A0, new UnsafeBuffer(block), 0, true, 0));

        assertThat(found.good).hasSize(2);
        assertThat(found.damaged).isEqualTo(1);
    }

    private static byte[] randomDlpdu(SplittableRandom random) {
        byte[] message = new byte[random.nextBoolean() ? random.nextInt(20) : random.nextInt(600)];
        random.nextBytes(message);
        return random.nextInt(4) == 0
                ? DlpduWriter.of(DlpduType.CLOCK, 1, 0)
                        .set(Field.NANOSECONDS, random.nextInt(1 << 30))
                        .build()
                : new Fragments(0)
                        .cut(random.nextInt(0x20, 0xFF), 3, 4, message, 2000)
                        .getFirst();
    }
}
