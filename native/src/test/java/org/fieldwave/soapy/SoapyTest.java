package org.fieldwave.soapy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SoapyTest {
    @TempDir
    Path folder;

    @Test
    void testsSeeNoDriverButTheStandIn() throws Exception {
        assertThat(System.getenv("SOAPY_SDR_ROOT")).endsWith("stand-ins");
        assertThat(Soapy.load().enumerate(""))
                .extracting(found -> found.get("driver"))
                .containsExactly("standin");
    }

    @Test
    void parsesArgumentsAsTheLibraryDoes() throws Exception {
        assertThat(Soapy.load().parse(" driver = uhd, type=b200"))
                .containsOnly(entry("driver", "uhd"), entry("type", "b200"));
    }

    @Test
    void listsAndStructsComeBack() throws Exception {
        try (SoapyDevice device = Soapy.load().open("driver=standin,medium=soapy-test")) {
            SoapyChannel channel = device.channel(Direction.RX);
            assertThat(channel.antennas()).containsExactly("TX/RX", "RX2");
            assertThat(channel.ratesHz()).containsExactly(new Range(200e3, 200e6));
            assertThat(channel.gainRangeDb("PGA")).isEqualTo(new Range(0, 76));
            assertThat(channel.bandwidthsHz()).isEmpty();
            assertThat(channel.nativeFormat()).isEqualTo(new SoapyChannel.NativeFormat("CS16", 32768));
            assertThatThrownBy(() -> channel.openStream("CF64", 16, ""))
                    .isInstanceOf(SoapyException.class)
                    .hasMessage("the stand-in streams only CS16");
        }
    }

    @Test
    void aMissingLibraryIsOneLineWithTheMend() {
        assertThatThrownBy(() -> find(folder.resolve("absent.so")))
                .hasMessageContainingAll("absent.so could not be loaded", "FIELDWAVE_SOAPYSDR")
                .hasMessageNotContaining("\n");
    }

    @ParameterizedTest
    @CsvSource({"0.7, has SoapySDR ABI 0.7", "0.80, has SoapySDR ABI 0.80", "0.8-3, it lacks SoapySDR_"})
    void anotherLibraryIsRefusedBeforeUse(String abi, String words) throws Exception {
        Path source = Files.writeString(
                folder.resolve("other.c"), "const char *SoapySDR_getABIVersion(void) { return \"" + abi + "\"; }");
        Path library = folder.resolve("other.so");
        Tools.run("gcc", "-shared", "-fPIC", "-o", library.toString(), source.toString())
                .succeeded();

        assertThatThrownBy(() -> find(library)).hasMessageContaining(words);
    }

    @ParameterizedTest
    @CsvSource({
        "Linux, libSoapySDR.so.0.8, apt-get",
        "Mac OS X, /opt/homebrew/lib/libSoapySDR.0.8.dylib, brew",
        "Windows 11, D:\\Programs\\PothosSDR\\bin\\SoapySDR.dll, PothosSDR"
    })
    void eachSystemIsSearchedWhereItsInstallerPutsTheLibrary(String os, String place, String installer) {
        LibrarySearch search = LibrarySearch.on(os, Map.of("ProgramFiles", "D:\\Programs"));

        assertThat(search.candidates()).contains(place);
        assertThat(search.mend()).contains(installer);
    }

    private static Soapy find(Path library) throws SoapyException {
        return Soapy.find(LibrarySearch.on("Linux", Map.of("FIELDWAVE_SOAPYSDR", library.toString())));
    }
}
