package org.fieldwave.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ProgressBarTest {
    @Test
    void showsTheShareDoneAndTheTimeLeft() {
        assertThat(ProgressBar.line(0.25, 10, "7 frames"))
                .isEqualTo("[######                  ]  25% 7 frames, 30 s left");
    }

    @Test
    void showsOnlyTheDetailWhereNoEndIsKnown() {
        assertThat(ProgressBar.line(Double.NaN, 10, "7 frames")).isEqualTo("7 frames");
    }
}
