package org.fieldwave.runtime.sim.lldn;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import org.fieldwave.mac.lldn.frame.Superframe;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.upper.lldn.Demand;

/** Reads which devices have slots of their own, and which share those of an {@code [[lldn.group]]}. */
final class Demands {
    private Demands() {}

    static List<Demand> read(NetworkSettings network, List<SimulatedDevice> devices) {
        Map<String, List<Demand.Applicant>> groups = new LinkedHashMap<>();
        for (Settings group : network.table.tables("group")) {
            if (groups.put(nameIn(group, "name"), new ArrayList<>()) != null) {
                throw group.error("name", "there are two groups of this name");
            }
        }
        List<Demand> demands = new ArrayList<>();
        for (SimulatedDevice device : devices) {
            Settings node = device.station.settings();
            if (!node.flag("planned", true)) {
                continue;
            }
            if (node.has("group")) {
                join(groups, node, device.applicant);
            } else {
                demands.add(new Demand(List.of(device.applicant), OptionalInt.empty(), network.channelOf(node)));
            }
        }
        for (Settings group : network.table.tables("group")) {
            List<Demand.Applicant> members = groups.getOrDefault(nameIn(group, "name"), List.of());
            if (members.isEmpty()) {
                throw group.error("name", "no node names this as its 'group'");
            }
            demands.add(new Demand(
                    members,
                    OptionalInt.of(group.integer("slots", 1, Superframe.MAX_SLOTS)),
                    network.channelOf(group)));
        }
        return demands;
    }

    private static void join(Map<String, List<Demand.Applicant>> groups, Settings node, Demand.Applicant device) {
        List<Demand.Applicant> members = groups.get(nameIn(node, "group"));
        if (members == null) {
            throw node.error("group", "no [[lldn.group]] has this name");
        }
        if (!members.isEmpty()
                && members.getFirst().identity().kind() != device.identity().kind()) {
            throw node.error("group", "sensors and actuators cannot share a slot; give each kind a group");
        }
        members.add(device);
    }

    private static String nameIn(Settings table, String key) {
        return table.text(key).toLowerCase(Locale.ROOT);
    }
}
