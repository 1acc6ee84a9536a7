package org.fieldwave.cli.radio;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fieldwave.dsp.InputException;

/** Puts a script where Wireshark looks for capture programs. It starts Java as this process was started. */
final class ExtcapInstaller {
    private static final String HEAD = "#!/bin/sh\n# Written by 'fieldwave extcap --install'.\n";

    private ExtcapInstaller() {}

    /**
     * Returns the script's path.
     *
     * @param answers the lines that the script prints by itself, by the arguments that ask for them
     */
    static Path install(Path folder, Map<String, List<String>> answers) throws IOException {
        if (File.separatorChar != '/') {
            throw new InputException("the extcap needs a Unix shell; use 'fieldwave listen -o - | wireshark -k -i -'");
        }
        if (Files.isRegularFile(folder)) {
            throw new InputException(folder + " is a file; give --folder Wireshark's extcap folder");
        }
        Path script = Files.createDirectories(folder).resolve("fieldwave");
        if (Files.exists(script) && !new String(Files.readAllBytes(script), UTF_8).startsWith(HEAD)) {
            throw new InputException(
                    script + " exists and is not Fieldwave's extcap; move it, or choose another --folder");
        }
        StringBuilder text = new StringBuilder(HEAD).append("case \"$* \" in\n");
        answers.forEach((question, lines) ->
                text.append("%s*) printf '%%s\\n' %s ;;\n".formatted(quoted(question + " "), quoted(lines))));
        Files.writeString(script, text + "*) exec " + quoted(command()) + " \"$@\" ;;\nesac\n");
        if (!script.toFile().setExecutable(true, false)) {
            throw new IOException("cannot make " + script + " executable");
        }
        return script;
    }

    /** The user's own extcap folder, which moved in Wireshark 4.2; tshark knows which one is meant. */
    static Path personalFolder() {
        List<String> folders = askTshark();
        return named(folders, "Personal Extcap path:")
                .or(() -> named(folders, "Personal configuration:").map(folder -> folder.resolve("extcap")))
                .orElseGet(() -> Path.of(System.getProperty("user.home", ""), ".local/lib/wireshark/extcap"));
    }

    private static List<String> askTshark() {
        try {
            Process tshark = new ProcessBuilder("tshark", "-G", "folders")
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            return new String(tshark.getInputStream().readAllBytes(), UTF_8)
                    .lines()
                    .toList();
        } catch (IOException notInstalled) {
            return List.of();
        }
    }

    private static Optional<Path> named(List<String> lines, String label) {
        return lines.stream()
                .filter(line -> line.startsWith(label))
                .map(line -> Path.of(line.substring(label.length()).strip()))
                .findFirst();
    }

    private static List<String> command() {
        List<String> words = new ArrayList<>();
        words.add(Path.of(System.getProperty("java.home", ""), "bin", "java").toString());
        // A start-up cache belongs to one build, and the script must outlive it.
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> !option.matches("-XX:(AOT|SharedArchiveFile).*"))
                .forEach(words::add);
        String classPath = Stream.of(System.getProperty("java.class.path", "").split(":", -1))
                .map(entry -> Path.of(entry).toAbsolutePath().toString())
                .collect(Collectors.joining(":"));
        words.addAll(List.of("-cp", classPath, "org.fieldwave.cli.Main", "extcap"));
        return words;
    }

    private static String quoted(List<String> words) {
        return words.stream().map(ExtcapInstaller::quoted).collect(Collectors.joining(" "));
    }

    private static String quoted(String word) {
        return "'" + word.replace("'", "'\\''") + "'";
    }
}
