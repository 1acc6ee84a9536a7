package org.fieldwave.cli.radio;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.fieldwave.cli.terminal.ExitStatus;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.dsp.InputException;
import org.fieldwave.sdr.Abilities;
import org.fieldwave.sdr.FoundRadio;
import org.fieldwave.sdr.Radio;
import org.fieldwave.sdr.Span;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Opens each radio in turn, since only an open one says what it can do. */
@Command(name = "devices", description = "List the attached radios and what each can do.")
public final class DevicesCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Option(names = "--device", paramLabel = "ARGS", description = "Search only for these, such as driver=hackrf.")
    private String device = "";

    @Option(names = "--json", description = "Print one JSON object a radio.")
    private boolean json;

    public DevicesCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        List<FoundRadio> radios = Radio.find(device);
        if (radios.isEmpty()) {
            terminal.note(Radio.noneFound(device));
        }
        for (FoundRadio found : radios) {
            Optional<Abilities> abilities = probe(found);
            List<String> lines = json ? List.of(toJson(found, abilities).toString()) : toText(found, abilities);
            lines.forEach(line -> terminal.out().println(Terminal.printable(line)));
        }
        return ExitStatus.DONE;
    }

    private Optional<Abilities> probe(FoundRadio found) {
        try (Radio radio = Radio.open(found.arguments())) {
            return Optional.of(radio.abilities());
        } catch (InputException e) {
            terminal.warn(String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    private static List<String> toText(FoundRadio found, Optional<Abilities> abilities) {
        List<String> lines = new ArrayList<>(List.of(found.label(), row("--device", "'" + found.arguments() + "'")));
        abilities.ifPresent(radio -> {
            addSide(lines, "receive", radio.receive());
            addSide(lines, "transmit", radio.transmit());
            lines.add(row("duplex", radio.fullDuplex() ? "full" : "half"));
            String why = radio.hasClock() ? "it cannot receive and transmit at once" : "it has no clock";
            lines.add(row("slot timing", radio.slotTiming() ? "yes" : "no: " + why));
            lines.add(row("timed retuning", radio.timedTuning() ? "yes" : "no"));
            addList(lines, "clock sources", radio.clockSources());
            addList(lines, "time sources", radio.timeSources());
        });
        return lines;
    }

    private static void addSide(List<String> lines, String name, Abilities.Side side) {
        List<String> spans = new ArrayList<>();
        side.frequencyHz().ifPresent(span -> spans.add(span.describe("Hz")));
        side.rateHz().ifPresent(span -> spans.add(span.describe("sps")));
        side.gainDb().ifPresent(span -> spans.add("gain " + span.describe("dB")));
        lines.add(row(name, !side.exists() ? "no" : spans.isEmpty() ? "limits unknown" : String.join(", ", spans)));
        addList(lines, "  gain stages", List.copyOf(side.gainStagesDb().keySet()));
        addList(lines, "  antennas", side.antennas());
    }

    private static void addList(List<String> lines, String name, List<String> items) {
        if (!items.isEmpty()) {
            lines.add(row(name, String.join(", ", items)));
        }
    }

    private static String row(String name, String value) {
        return "  %-16s%s".formatted(name, value);
    }

    private static ObjectNode toJson(FoundRadio found, Optional<Abilities> abilities) {
        ObjectNode node = JsonNodeFactory.instance
                .objectNode()
                .put("driver", found.driver())
                .put("label", found.label())
                .put("device", found.arguments());
        abilities.ifPresent(radio -> {
            node.put("hardware", radio.hardware())
                    .put("full_duplex", radio.fullDuplex())
                    .put("clock", radio.hasClock())
                    .put("slot_timing", radio.slotTiming())
                    .put("timed_retuning", radio.timedTuning());
            putSide(node, "receive", radio.receive());
            putSide(node, "transmit", radio.transmit());
            putList(node, "clock_sources", radio.clockSources());
            putList(node, "time_sources", radio.timeSources());
        });
        return node;
    }

    private static void putSide(ObjectNode radio, String name, Abilities.Side side) {
        if (side.exists()) {
            ObjectNode node = radio.putObject(name);
            putSpan(node, "frequency_hz", side.frequencyHz());
            putSpan(node, "rate_hz", side.rateHz());
            putSpan(node, "gain_db", side.gainDb());
            putList(node, "gain_stages", List.copyOf(side.gainStagesDb().keySet()));
            putList(node, "antennas", side.antennas());
        }
    }

    private static void putSpan(ObjectNode node, String name, Optional<Span> span) {
        span.ifPresent(known -> node.putArray(name).add(known.lowest()).add(known.highest()));
    }

    private static void putList(ObjectNode node, String name, List<String> items) {
        ArrayNode array = node.putArray(name);
        items.forEach(array::add);
    }
}
