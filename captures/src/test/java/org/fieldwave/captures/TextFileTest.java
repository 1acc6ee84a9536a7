package org.fieldwave.captures;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fieldwave.captures.Fixtures.join;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fieldwave.captures.io.ByteStream;
import org.fieldwave.captures.io.TextFile;
import org.fieldwave.dsp.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TextFileTest {
    @TempDir
    Path folder;

    @Property(seed = "1", tries = 300)
    void everyEncodingAndLineEndingGivesTheSameText(
            @ForAll @IntRange(max = 2) int encoding,
            @ForAll boolean marked,
            @ForAll @IntRange(max = 2) int ending,
            @ForAll @IntRange(min = 1, max = 3000) int lines)
            throws IOException {
        String text = "a = \"µ 日本 😀\"\n".repeat(lines);
        byte[] bytes = ((marked ? "\uFEFF" : "")
                        + text.replace("\n", List.of("\n", "\r\n", "\r").get(ending)))
                .getBytes(
                        Charset.forName(List.of("UTF-8", "UTF-16LE", "UTF-16BE").get(encoding)));

        assertThat(TextFile.decode("x", bytes)).isEqualTo(text);
        assertThat(linesOf(bytes)).isEqualTo(text.lines().toList());
    }

    @Test
    void aCodePageIsRefusedByLineOrStreamedAsLatin1() throws IOException {
        byte[] bytes = "a\r\n5 µs, é".getBytes(ISO_8859_1);

        assertThatThrownBy(() -> TextFile.decode("keys.txt", bytes))
                .hasMessageContainingAll("keys.txt, line 2", "UTF-8");
        assertThat(linesOf(join(bytes, new byte[] {'\n'}))).containsExactly("a", "5 µs, é");
    }

    @Test
    void whatIsNotASmallTextFileIsRefused() throws IOException {
        Path file = Files.writeString(folder.resolve("a"), "12345");

        assertThat(TextFile.read(file, 5)).isEqualTo("12345");
        assertThatThrownBy(() -> TextFile.read(file, 4)).hasMessageContaining("limit of 4 bytes");
        assertThatThrownBy(() -> TextFile.read(folder, 4)).hasMessageContaining("is a folder");
        assertThatThrownBy(() -> TextFile.read(folder.resolve("b"), 4)).hasMessageContaining("no such file");
        assertThatThrownBy(() -> TextFile.decode("x", new byte[9])).hasMessageContaining("not a text file");
        assertThatThrownBy(() -> linesOf("x".repeat(TextFile.MAX_LINE_CHARS + 1).getBytes(UTF_8)))
                .isInstanceOf(InputException.class);
    }

    private static List<String> linesOf(byte[] bytes) throws IOException {
        return TextFile.reader(ByteStream.of("x", new ByteArrayInputStream(bytes)))
                .readAllLines();
    }
}
