package org.fieldwave.cli.radio;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.fieldwave.captures.io.Output;
import org.fieldwave.captures.packets.LinkType;
import org.fieldwave.cli.options.Converters;
import org.fieldwave.cli.options.PhyOption;
import org.fieldwave.cli.terminal.ExitStatus;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.dsp.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Unmatched;

/** Speaks Wireshark's extcap protocol. Questions are answered without opening a radio; a capture is a {@code listen}. */
@Command(name = "extcap", description = "Make Fieldwave a capture interface of Wireshark: extcap --install.")
public final class ExtcapCommand implements Callable<Integer> {
    private record Interface(String name, String display, String phy, int linkType, String linkName) {}

    /** A flag of {@code listen}, as a field of Wireshark's dialog. */
    private record Field(String flag, String display, String type, String tooltip) {}

    private static final String NO_FILTERS = "Fieldwave has no capture filters; use a display filter";
    private static final Interface WPAN =
            new Interface("fieldwave", "Fieldwave: 802.15.4", "oqpsk", LinkType.WPAN_TAP, "IEEE802_15_4_TAP");
    private static final List<Interface> INTERFACES =
            List.of(WPAN, new Interface("fieldwave-autbus", "Fieldwave: AUTBUS", "autbus", LinkType.USER0, "USER0"));

    private static final List<Field> RADIO_FIELDS = List.of(
            new Field("--device", "Radio", "string", "Such as driver=hackrf; empty for the first found"),
            new Field("--rate", "Sample rate", "string", "Such as 20M; empty for enough"),
            new Field("--center", "Centre frequency", "string", "Such as 2425M; empty for the middle of the signal"),
            new Field("--gain", "Gain", "string", "In dB, or by stage: LNA=24,VGA=20"),
            new Field("--antenna", "Antenna", "string", "Such as RX2"),
            new Field("--bad", "Damaged frames", "boolflag", "Also show frames that fail their check"));
    private static final List<Field> WPAN_FIELDS = List.of(
            new Field("--channels", "Channels", "string", "Such as 15 or 11-14"),
            new Field("--keys", "Key file", "fileselect", "The keys of your own network"));

    private static final List<Field> AUTBUS_FIELDS =
            List.of(new Field("--blocks", "Code blocks", "boolflag", "Show code blocks, not DLPDUs"));

    private final Terminal terminal;

    @Option(names = "--install", description = "Install the capture interface for this user.")
    private boolean install;

    @Option(
            names = "--folder",
            paramLabel = "DIR",
            description = "Install here, not in Wireshark's personal extcap folder.")
    private @Nullable Path folder;

    @Option(names = "--extcap-interfaces", hidden = true)
    private boolean listInterfaces;

    @Option(names = "--extcap-version", hidden = true, arity = "0..1")
    private @Nullable String wiresharkVersion;

    @Option(names = "--extcap-interface", hidden = true)
    private String interfaceName = WPAN.name();

    @Option(names = "--extcap-dlts", hidden = true)
    private boolean listLinkTypes;

    @Option(names = "--extcap-config", hidden = true)
    private boolean listFields;

    @Option(names = "--extcap-capture-filter", hidden = true)
    private @Nullable String filter;

    @Option(names = "--capture", hidden = true)
    private boolean capture;

    @Option(names = "--fifo", hidden = true)
    private @Nullable Path fifo;

    @Unmatched
    private List<String> listenFlags = new ArrayList<>();

    public ExtcapCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        if (install) {
            if (!listenFlags.isEmpty()) {
                throw new InputException("--install takes only --folder DIR; set the radio up in Wireshark");
            }
            Path script =
                    ExtcapInstaller.install(folder == null ? ExtcapInstaller.personalFolder() : folder, readyAnswers());
            terminal.note("installed " + script + "; restart Wireshark, or try 'tshark -i fieldwave'");
        } else if (capture && fifo != null) {
            capture(fifo);
        } else {
            answer().forEach(terminal.out()::println);
        }
        return ExitStatus.DONE;
    }

    private List<String> answer() {
        if (listLinkTypes) {
            Interface chosen = chosen();
            return List.of(
                    "dlt {number=%d}{name=%s}{display=%s}".formatted(chosen.linkType, chosen.linkName, chosen.display));
        }
        if (listFields) {
            return fieldsOf(chosen());
        }
        if (filter != null && !listInterfaces) {
            // Any answer marks the filter as invalid.
            return filter.isBlank() ? List.of() : List.of(NO_FILTERS);
        }
        if (!listInterfaces && wiresharkVersion == null) {
            throw new InputException("Wireshark runs this command; to set that up, run 'fieldwave extcap --install'");
        }
        return interfaces();
    }

    /** Every start of Wireshark or tshark asks these, and should not wait for Java. */
    private static Map<String, List<String>> readyAnswers() {
        Map<String, List<String>> answers = new LinkedHashMap<>();
        answers.put("--extcap-interfaces", interfaces());
        INTERFACES.forEach(each -> answers.put("--extcap-config --extcap-interface " + each.name, fieldsOf(each)));
        return answers;
    }

    private static List<String> fieldsOf(Interface chosen) {
        List<String> lines = new ArrayList<>();
        Stream.concat(RADIO_FIELDS.stream(), chosen.equals(WPAN) ? WPAN_FIELDS.stream() : AUTBUS_FIELDS.stream())
                .forEach(field -> lines.add("arg {number=%d}{call=%s}{display=%s}{type=%s}{tooltip=%s}"
                        .formatted(lines.size(), field.flag, field.display, field.type, field.tooltip)));
        return lines;
    }

    private static List<String> interfaces() {
        return Stream.concat(
                        Stream.of("extcap {version=1}"),
                        INTERFACES.stream()
                                .map(each -> "interface {value=%s}{display=%s}".formatted(each.name, each.display)))
                .toList();
    }

    private Interface chosen() {
        return INTERFACES.stream()
                .filter(each -> each.name.equals(interfaceName))
                .findFirst()
                .orElseThrow(() -> new InputException("there is no interface '" + interfaceName + "'; use fieldwave"));
    }

    /** Wireshark shows whatever is on standard error as a failure, so {@code listen} gets a terminal of its own. */
    private void capture(Path pipe) throws IOException {
        Terminal silent = new Terminal(OutputStream.nullOutputStream(), OutputStream.nullOutputStream());
        terminal.interrupt().onRequest(silent.interrupt()::request);
        List<String> words = new ArrayList<>(listenFlags);
        words.addAll(List.of("--phy", chosen().phy, "--quiet", "--output=" + pipe));
        // Wireshark waits until the pipe has been opened, so that comes before anything that can fail.
        try (var _ = Files.newOutputStream(pipe)) {
            if (filter != null && !filter.isBlank()) {
                throw new InputException(NO_FILTERS);
            }
            ListenCommand listen = new ListenCommand(silent);
            CommandLine line = new CommandLine(listen).setExpandAtFiles(false);

            Converters.registerWith(line);
            PhyOption.refuseOtherModemsFlags(line.parseArgs(words.toArray(String[]::new)));
            listen.call();
        } catch (CommandLine.ParameterException e) {
            throw new InputException(String.valueOf(e.getMessage()), e);
        } catch (IOException e) {
            if (!Output.isClosedPipe(e)) {
                throw e;
            }
        }
    }
}
