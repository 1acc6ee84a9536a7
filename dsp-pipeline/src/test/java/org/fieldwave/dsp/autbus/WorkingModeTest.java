package org.fieldwave.dsp.autbus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.InputException;
import org.junit.jupiter.api.Test;

class WorkingModeTest {
    @Test
    void ratesAreThoseOfTables19And20() {
        assertThat(WorkingMode.ALL.stream().map(mode -> (int) Math.round(2
                        * mode.symbolOctets()
                        * Byte.SIZE
                        * 1e6
                        / mode.transmitMode().symbolNs())))
                .containsExactly(
                        44288, 52736, 88576, 43008, 52736, 88576, 58368, 86016, 45056, 79872, 31488, 51968, 62976,
                        103936, 30208, 50688, 62976, 103936, 60416, 101376, 55296, 96256);
    }

    @Test
    void namesAreReadInEitherCase() {
        assertThat(WorkingMode.parse(" b11")).isEqualTo(WorkingMode.B11);
        assertThatThrownBy(() -> WorkingMode.parse("B12")).isInstanceOf(InputException.class);
    }

    @Test
    void theTestLayoutLeavesOutSyncAndPilots() {
        assertThat(Schedule.testLayout(WorkingMode.B3).blocksOf(7))
                .extracting(ResourceBlock::codeBlocks)
                .containsExactly(4, 118, 126);
    }

    @Test
    void resourceBlocksKeepOffTheSyncSignalAndEachOther() {
        assertThatThrownBy(() -> new ResourceBlock(SideBand.LOWER, 1, 3, WorkingMode.A0))
                .isInstanceOf(IllegalArgumentException.class);
        UnsafeBuffer nothing = new UnsafeBuffer(new byte[0]);
        OutgoingFrame frame =
                new OutgoingFrame(TransmitMode.TM0).add(ResourceBlock.downlink(WorkingMode.B0, 2), nothing, 0, 0);
        assertThatThrownBy(() -> frame.add(new ResourceBlock(SideBand.LOWER, 3, 1, WorkingMode.A0), nothing, 0, 0))
                .hasMessageContaining("overlaps");
    }
}
