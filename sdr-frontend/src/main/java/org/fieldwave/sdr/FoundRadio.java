package org.fieldwave.sdr;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A radio that a driver has found.
 *
 * @param arguments what opens this one and no other
 */
public record FoundRadio(String driver, String label, String arguments) {
    /** The keys by which drivers tell their devices apart. With an address, UHD need not search the network again. */
    private static final List<String> IDENTITY = List.of("driver", "type", "addr", "serial");

    static FoundRadio of(Map<String, String> asked, Map<String, String> found) {
        Map<String, String> arguments = new LinkedHashMap<>();
        for (String key : IDENTITY) {
            String value = found.getOrDefault(key, "");
            if (!value.isEmpty() && !value.contains(",")) {
                arguments.put(key, value);
            }
        }
        asked.forEach(arguments::putIfAbsent);
        String driver = arguments.getOrDefault("driver", "");
        return new FoundRadio(
                driver,
                found.getOrDefault("label", driver),
                arguments.entrySet().stream()
                        .map(entry -> entry.getKey() + "=" + entry.getValue())
                        .collect(Collectors.joining(",")));
    }
}
