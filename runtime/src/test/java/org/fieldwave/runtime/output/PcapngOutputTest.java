package org.fieldwave.runtime.output;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.captures.packets.LinkType;
import org.fieldwave.dsp.Frame;
import org.fieldwave.runtime.analysis.Analysis;
import org.fieldwave.runtime.receive.Origin;
import org.fieldwave.runtime.wpan.WpanReception;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PcapngOutputTest {
    private static final int FRAMES = 20_000;

    @Test
    void aPlainFrameIsWrittenWithoutAllocation(@TempDir Path dir) throws IOException {
        byte[] psdu = HexFormat.of().parseHex("61885bcdab0000210008220000210074616e6b206c6576656c0000");
        Frame frame = new Frame(psdu.length)
                .content(new UnsafeBuffer(psdu), 0, psdu.length, true)
                .place(15, 0, 0, 0)
                .quality(10, -20, 0);
        WpanReception reception = new WpanReception(Analysis.AUTO.newDissector());
        Origin origin = Origin.ofRadio("radio");
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Path file = dir.resolve("out.pcapng");

        try (Outputs outputs = new Outputs().add(PcapngOutput.create(file, LinkType.WPAN_TAP))) {
            outputs.begin(origin);
            outputs.accept(origin, reception.wrap(frame));
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int n = 0; n < FRAMES; n++) {
                outputs.accept(origin, reception.wrap(frame));
            }
            // The smallest object has 16 bytes.
            assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(4L * FRAMES);
        }
        assertThat(Files.size(file)).isGreaterThan((long) FRAMES * psdu.length);
    }
}
