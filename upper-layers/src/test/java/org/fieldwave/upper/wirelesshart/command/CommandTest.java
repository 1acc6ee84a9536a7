package org.fieldwave.upper.wirelesshart.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Value;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final String KEY = "c1f7515ea26b1b46300eb41f80a65355";

    @Test
    void showsNamedFieldsWithUnits() {
        Command published = Command.response(9, 0, HEX.parseHex("0202402042020000c068ff6500"));

        Fields described = published.describe(false);

        assertThat(described.find("name")).contains(new Value.Text("read-variables-with-status"));
        assertThat(described.find("fields.variables.0.units")).contains(new Value.Text("degC"));
        assertThat(described.find("fields.variables.0.value")).contains(new Value.Real(32.5));
        assertThat(described.find("fields.time_of_day_ms")).contains(new Value.Real(0x68ff6500 / 32.0));
    }

    @Test
    void readsPackedText() {
        Command message = Command.response(12, 0, HEX.parseHex("00108310518720928b30d38fbe086d8e49669e8a6aaecb6e"));

        assertThat(message.values().orElseThrow().get(Field.MESSAGE)).startsWith("@ABCDEFGHIJKLMNO/ !-");
        assertThat(message.reply(message.values().orElseThrow())).isEqualTo(message);
    }

    @ParameterizedTest
    @CsvSource({"961, " + KEY, "768, " + KEY, "963, 00" + KEY, "77, 0000058200000000011f120300" + KEY})
    void hidesKeysUnlessAskedEvenInBrokenOrEmbeddedCommands(int number, String data) {
        Command command = Command.request(number, HEX.parseHex(data));

        assertThat(command.describe(false) + " " + command).doesNotContain(KEY.substring(0, 8));
        assertThat(command.describe(true).toString()).contains(KEY);
    }

    @ParameterizedTest
    @CsvSource({"962, 0002, 0", "962, 00, 5", "805, 09, 2", "64512, '', 64"})
    void refusesWhatItCannotRead(int number, String data, int expectedCode) {
        Command request = Command.request(number, HEX.parseHex(data));

        assertThat(request.answer(request::reply).responseCode()).isEqualTo(expectedCode);
    }

    @Property(seed = "1", tries = 2000)
    void emitsWhatItParsedInTheSameForm(@ForAll CommandType type, @ForAll @Size(min = 1, max = 60) byte[] data) {
        Command.response(type.number(), 0, data).values().ifPresent(values -> {
            Command emitted = type.response(values);
            int extra = values.find(Field.EXTRA).map(octets -> octets.length).orElse(0);
            assertThat(emitted.data()).hasSize(data.length - extra);
            assertThat(type.response(emitted.values().orElseThrow())).isEqualTo(emitted);
        });
    }
}
