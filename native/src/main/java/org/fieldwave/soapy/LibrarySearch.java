package org.fieldwave.soapy;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Where libSoapySDR may be on one operating system, best first, and how to install it there.
 *
 * @param candidates paths, or bare names for the system's loader to find
 */
record LibrarySearch(List<String> candidates, String mend) {
    static final String SETTING = "FIELDWAVE_SOAPYSDR";

    static LibrarySearch on(String osName, Map<String, String> environment) {
        String chosen = environment.getOrDefault(SETTING, "");
        if (!chosen.isBlank()) {
            return new LibrarySearch(
                    List.of(chosen), "point " + SETTING + " at the library file of SoapySDR 0.8, or unset it");
        }
        String os = osName.toLowerCase(Locale.ROOT);
        if (os.startsWith("windows")) {
            String programs = environment.getOrDefault("ProgramFiles", "C:\\Program Files");
            String home = environment.getOrDefault("USERPROFILE", "C:");
            return of(
                    List.of("", programs + "\\PothosSDR\\bin\\", home + "\\radioconda\\Library\\bin\\"),
                    List.of("SoapySDR.dll"),
                    "install PothosSDR or radioconda");
        }
        if (os.startsWith("mac")) {
            return of(
                    List.of("", "/opt/homebrew/lib/", "/usr/local/lib/", "/opt/local/lib/"),
                    List.of("libSoapySDR.0.8.dylib", "libSoapySDR.dylib"),
                    "brew install soapysdr");
        }
        // 0.7 is looked for only so that its owner is told that it is too old.
        return of(
                List.of("", "/usr/local/lib/", "/usr/local/lib64/"),
                List.of("libSoapySDR.so.0.8", "libSoapySDR.so", "libSoapySDR.so.0.7"),
                "apt-get install libsoapysdr0.8");
    }

    private static LibrarySearch of(List<String> folders, List<String> names, String install) {
        List<String> candidates = new ArrayList<>();
        for (String name : names) {
            folders.forEach(folder -> candidates.add(folder + name));
        }
        return new LibrarySearch(
                candidates, "install SoapySDR 0.8 (" + install + "), or set " + SETTING + " to its library file");
    }
}
