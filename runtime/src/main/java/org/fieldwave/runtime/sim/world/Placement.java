package org.fieldwave.runtime.sim.world;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** One node as the scenario lists it. A {@code [[node]]} table with a {@code count} stands for a row or grid of them. */
record Placement(String name, String role, Optional<Position> position, Settings settings) {
    private static final int MAX_NODES = 2000;
    private static final Pattern NAME = Pattern.compile("[\\p{Alnum}][\\p{Alnum}_./-]{0,27}");

    static List<Placement> readAll(Settings scenario, List<String> roles) {
        Map<String, Placement> byName = new LinkedHashMap<>();
        for (Settings node : scenario.tables("node")) {
            for (Placement each : read(node, roles)) {
                if (byName.put(each.name.toLowerCase(Locale.ROOT), each) != null) {
                    throw node.error("name", "there are two nodes called '" + each.name + "'");
                }
            }
            if (byName.size() > MAX_NODES) {
                throw node.error("count", "a scenario may have " + MAX_NODES + " nodes at most");
            }
        }
        if (byName.isEmpty()) {
            throw scenario.error("node", "missing; list each node under [[node]]");
        }
        return List.copyOf(byName.values());
    }

    private static List<Placement> read(Settings node, List<String> roles) {
        String name = node.text("name");
        if (!NAME.matcher(name).matches()) {
            throw node.error("name", "must be 1 to 28 ASCII letters, digits and _ . / -");
        }
        String role = node.oneOf("role", roles);
        Optional<Position> first = Position.read(node, "position");
        if (!node.has("count")) {
            return List.of(new Placement(name, role, first, node));
        }
        int count = node.integer("count", 1, MAX_NODES);
        int columns = node.integer("columns", 1, MAX_NODES, count);
        Position step = Position.read(node, "step").orElse(new Position(0, 0, 0));
        List<Placement> group = new ArrayList<>();
        for (int n = 0; n < count; n++) {
            int column = n % columns;
            int row = columns < count ? n / columns : n;
            Optional<Position> position = first.map(
                    at -> new Position(at.x() + column * step.x(), at.y() + row * step.y(), at.z() + row * step.z()));
            group.add(new Placement(name + (n + 1), role, position, node));
        }
        return group;
    }
}
