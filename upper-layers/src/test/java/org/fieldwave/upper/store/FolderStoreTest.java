package org.fieldwave.upper.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderStoreTest {
    @TempDir
    Path folder;

    @Test
    void aKillInMidWriteLeavesTheOldRecord() throws IOException {
        try (FolderStore store = new FolderStore(folder)) {
            store.write("device-1", new byte[] {1, 2, 3});
        }
        Files.write(folder.resolve("draft"), new byte[] {'F', 'W'});

        try (FolderStore store = new FolderStore(folder)) {
            assertThat(store.names("")).containsExactly("device-1");
            assertThat(store.read("device-1").orElseThrow()).containsExactly(1, 2, 3);
            store.write("device-1", new byte[] {4});
            assertThat(store.read("device-1").orElseThrow()).containsExactly(4);
        }
    }

    @Test
    void version1StaysReadableAndDamageIsNoticed() throws IOException {
        byte[] stored = HexFormat.of().parseHex("46575354012a925d85be");
        try (FolderStore store = new FolderStore(folder)) {
            Files.write(folder.resolve("a.state"), stored);
            assertThat(store.read("a").orElseThrow()).containsExactly(42);

            stored[5]++;
            Files.write(folder.resolve("a.state"), stored);
            assertThatThrownBy(() -> store.read("a")).hasMessageContaining("damaged");
        }
    }

    @Test
    void twoRunsCannotShareAFolder() throws IOException {
        try (FolderStore _ = new FolderStore(folder)) {
            assertThatThrownBy(() -> new FolderStore(folder)).hasMessageContaining("in use");
        }
    }
}
