package org.fieldwave.upper.lldn;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.fieldwave.dsp.InputException;
import org.fieldwave.mac.lldn.frame.Assignment;
import org.fieldwave.mac.lldn.frame.Superframe;
import org.fieldwave.mac.lldn.link.Plan;
import org.fieldwave.mac.node.Transceiver;

/**
 * The network management instance of 3.3: it spreads the devices over the gateway's channels, and gives each its slots.
 *
 * @param shortAddresses whether even frames in dedicated slots carry an address
 */
public record Planner(
        List<Integer> channels,
        int periodUs,
        int guardUs,
        int turnaroundUs,
        boolean managementSlots,
        boolean shortAddresses) {
    /** Refuses, with the reason, what cannot be scheduled. */
    public Plan plan(List<Demand> demands) {
        long frameNs = demands.stream()
                .mapToLong(demand -> demand.frameNs(isAddressed(demand)))
                .max()
                .orElseThrow();
        int slotUs = (int) (frameNs / 1000) + guardUs;
        Map<Integer, Superframe> superframes = new LinkedHashMap<>();
        List<Plan.Entry> entries = new ArrayList<>();
        spread(demands).forEach((channel, here) -> {
            List<Demand> sensors = here.stream().filter(Demand::isOfSensors).toList();
            List<Demand> actuators =
                    here.stream().filter(demand -> !demand.isOfSensors()).toList();
            Superframe superframe = new Superframe(
                    periodUs, slotUs, guardUs, turnaroundUs, managementSlots, slots(sensors), slots(actuators));
            requireRoom(channel, superframe);
            superframes.put(channel, superframe);
            assign(sensors, channel, 0, superframe, entries);
            assign(actuators, channel, superframe.sensorSlots(), superframe, entries);
        });
        return new Plan(superframes, entries);
    }

    /** Those that name their channel first; then the others, each to the channel with the fewest slots. */
    private Map<Integer, List<Demand>> spread(List<Demand> demands) {
        Map<Integer, List<Demand>> byChannel = new LinkedHashMap<>();
        channels.forEach(channel -> byChannel.put(
                channel,
                demands.stream()
                        .filter(demand -> demand.channel().equals(OptionalInt.of(channel)))
                        .collect(Collectors.toCollection(ArrayList::new))));
        demands.stream()
                .filter(demand -> demand.channel().isEmpty())
                .forEach(demand -> Collections.min(byChannel.values(), Comparator.comparingInt(Planner::slots))
                        .add(demand));
        return byChannel;
    }

    private void assign(
            List<Demand> demands, int channel, int firstSlot, Superframe superframe, List<Plan.Entry> entries) {
        int slot = firstSlot;
        for (Demand demand : demands) {
            boolean shared = demand.sharedSlots().isPresent();
            if (shared) {
                requireCapacity(demand, superframe.endNs(slot + demand.slots() - 1) - superframe.startNs(slot));
            }
            for (Demand.Applicant device : demand.devices()) {
                Assignment assignment = new Assignment(
                        device.shortAddress(), channel, slot, demand.slots(), shared, isAddressed(demand));
                entries.add(
                        new Plan.Entry(device.name(), device.identity(), device.superframesPerReading(), assignment));
            }
            slot += demand.slots();
        }
    }

    private boolean isAddressed(Demand demand) {
        return shortAddresses || demand.sharedSlots().isPresent();
    }

    private static int slots(List<Demand> demands) {
        return demands.stream().mapToInt(Demand::slots).sum();
    }

    private static void requireRoom(int channel, Superframe superframe) {
        if (superframe.slots() > Superframe.MAX_SLOTS) {
            throw new InputException("channel " + channel + " would have " + superframe.slots() + " slots, and "
                    + Superframe.MAX_SLOTS + " is the most; add channels, or let devices share slots");
        }
        if (superframe.neededNs() > superframe.periodNs()) {
            throw new InputException(
                    "the " + superframe.slots() + " slots of " + superframe.slotUs() + " us on channel " + channel
                            + " need a superframe of " + superframe.neededNs() / 1000
                            + " us, with the beacon and the turnarounds; lengthen it, or add channels");
        }
        if (superframe.superframesInStep() < 1) {
            throw new InputException(
                    "clocks within 40 ppm drift by more than half the guard in one superframe; shorten it, or lengthen the guard");
        }
    }

    private static void requireCapacity(Demand group, long spanNs) {
        double offered = group.devices().stream()
                .mapToDouble(device -> 1.0 / device.superframesPerReading())
                .sum();
        long capacity = spanNs / (Transceiver.BACKOFF_PERIOD_NS + group.frameNs(true));
        if (offered > capacity) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "the group of %s sends %.2f frames in a superframe, and its slots hold %d; give it more slots, or longer periods",
                    group.devices().getFirst().name(),
                    offered,
                    capacity));
        }
    }
}
