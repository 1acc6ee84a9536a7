package org.fieldwave.runtime.sim.world;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Which devices have joined, and how far their clocks stray from the network's. It looks ten times a second. */
public final class Census {
    private static final long PERIOD_NS = 100_000_000;

    private record Member(BooleanSupplier joined, LongSupplier networkNs) {}

    private final EventLoop loop;
    private final EventLoop.Event next;
    private final Set<Station> devices = new LinkedHashSet<>();
    private final Map<Station, Member> members = new LinkedHashMap<>();
    private @Nullable LongSupplier reference;
    private boolean keptTime;
    private long syncErrorNs;
    private OptionalLong formedNs = OptionalLong.empty();

    Census(EventLoop loop) {
        this.loop = loop;
        next = loop.newEvent(this::lookAndRepeat);
        next.setAt(PERIOD_NS);
    }

    /** Counts the station among the summary's devices. Gateways and managers are left out. */
    public void expect(Station device) {
        devices.add(device);
    }

    /** Follows a device until it loses power. Call this from its boot action. */
    public void follow(Station device, BooleanSupplier joined, LongSupplier networkNs) {
        members.put(device, new Member(joined, networkNs));
        device.onPowerLoss(() -> members.remove(device));
    }

    /** Names the clock that the others follow, until its station loses power. Call this from the boot action. */
    public void followTimeOf(Station station, LongSupplier networkNs) {
        reference = networkNs;
        keptTime = true;
        station.onPowerLoss(() -> reference = null);
    }

    /** Looks now. A protocol may call this where errors peak, or to have the moment of forming exact. */
    public void look() {
        int joined = 0;
        for (Member member : members.values()) {
            if (member.joined.getAsBoolean()) {
                joined++;
                if (reference != null) {
                    syncErrorNs = Math.max(syncErrorNs, Math.abs(member.networkNs.getAsLong() - reference.getAsLong()));
                }
            }
        }
        if (formedNs.isEmpty() && joined >= devices.size()) {
            formedNs = OptionalLong.of(loop.nowNs());
        }
    }

    /** Whether the network's time comes from a station of this process: its gateway. */
    public boolean keepsTime() {
        return keptTime;
    }

    public List<Station> devices() {
        return List.copyOf(devices);
    }

    public boolean hasJoined(Station device) {
        Member member = members.get(device);
        return member != null && member.joined.getAsBoolean();
    }

    /** The largest error seen in a device that had joined. */
    public long syncErrorNs() {
        return syncErrorNs;
    }

    /** When all devices were first joined at once. */
    public OptionalLong formedNs() {
        return formedNs;
    }

    private void lookAndRepeat() {
        look();
        next.setAt(loop.nowNs() + PERIOD_NS);
    }
}
