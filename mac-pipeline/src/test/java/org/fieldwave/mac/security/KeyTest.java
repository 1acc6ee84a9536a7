package org.fieldwave.mac.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.fieldwave.dsp.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyTest {
    private static final String HEX = "00112233445566778899aabbccddeeff";

    @ParameterizedTest
    @ValueSource(strings = {HEX, "0x00112233445566778899AABBCCDDEEFF", " 00112233 44556677-8899aabb:ccddeeff\n"})
    void readsTheFormsThatToolsShow(String text) {
        assertThat(Key.parse(text).revealHex()).isEqualTo(HEX);
    }

    @ParameterizedTest
    @ValueSource(strings = {HEX + "0", "00112233", HEX + "g"})
    void refusesOtherTextWithoutQuotingIt(String text) {
        assertThatThrownBy(() -> Key.parse(text))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("32 hex digits")
                .hasMessageNotContaining("0011");
    }

    @Test
    void neverPrintsItself() {
        assertThat(Key.parse(HEX)).hasToString("(hidden)");
    }
}
