package org.fieldwave.upper.wirelesshart.host;

import java.util.ArrayList;
import java.util.List;
import org.fieldwave.upper.gateway.ProcessValue;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Units;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.service.Readings;

/** Finds the readings in a burst message. */
final class ProcessValues {
    private static final List<String> DYNAMIC_NAMES = List.of("pv", "sv", "tv", "qv");

    private ProcessValues() {}

    static List<ProcessValue> in(Command response, String tag, long timeNs) {
        List<Values> slots =
                switch (response.type()) {
                    case READ_PRIMARY_VARIABLE -> response.values().stream().toList();
                    case READ_DYNAMIC_VARIABLES, READ_VARIABLES_WITH_STATUS, READ_VARIABLES ->
                        response.values().map(Values::entries).orElse(List.of());
                    default -> List.of();
                };
        List<ProcessValue> values = new ArrayList<>();
        for (Values slot : slots) {
            float value = slot.get(Field.VALUE);
            int units = slot.get(Field.UNITS);
            boolean good = (slot.find(Field.VARIABLE_STATUS).orElse(Readings.GOOD) & Readings.GOOD) == Readings.GOOD;
            values.add(new ProcessValue(
                    tag,
                    name(slot.find(Field.VARIABLE).orElse(values.size())),
                    Double.parseDouble(Float.toString(value)),
                    units == Units.NONE || units == Units.NOT_USED ? "" : Units.symbol(units),
                    good && !Float.isNaN(value),
                    timeNs));
        }
        return values;
    }

    private static String name(int code) {
        int dynamic = code >= Readings.PRIMARY ? code - Readings.PRIMARY : code;
        return dynamic < DYNAMIC_NAMES.size() ? DYNAMIC_NAMES.get(dynamic) : "variable-" + code;
    }
}
