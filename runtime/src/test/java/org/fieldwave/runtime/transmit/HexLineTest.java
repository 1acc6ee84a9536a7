package org.fieldwave.runtime.transmit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.fieldwave.dsp.InputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HexLineTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "02006a",
                " 02 00 6A\t",
                "02:00:6a",
                "02-00-6A",
                "0x02, 0X00, 0x6a,",
                "0x02006a",
                "\"02006a\";;",
                "0200\u00a06a # ack"
            })
    void readsOctetsAsPeopleWriteThem(String line) {
        assertThat(HexLine.parse(line)).containsExactly(2, 0, 0x6A);
    }

    @ParameterizedTest
    @ValueSource(strings = {"2 0 6a", "0x", "2,01E+10", "11;02006a", "11\t02006a", "psdu", "０２"})
    void refusesWhatCouldBeMisread(String line) {
        assertThatThrownBy(() -> HexLine.parse(line)).isInstanceOf(InputException.class);
    }
}
