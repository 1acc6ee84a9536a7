package org.fieldwave.runtime.sim.autbus;

import java.util.Arrays;
import java.util.Optional;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.mac.autbus.link.LinkObserver;
import org.fieldwave.mac.autbus.plan.BusConfig;
import org.fieldwave.mac.autbus.plan.ChannelRequest;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.runtime.sim.world.Flow;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.upper.autbus.layer.ApplicationLayer;
import org.fieldwave.upper.autbus.layer.Urgency;
import org.fieldwave.upper.autbus.message.CyclicValue;
import org.fieldwave.upper.gateway.ProcessValue;

/**
 * A device's process value, published once a period in a real-time channel. A deadline is missed if two samples lie more
 * than a period apart, or if one takes more than a period to arrive.
 */
final class CyclicData {
    private static final int SERVICE_TYPE = Urgency.CYCLIC.serviceType();
    private static final int VALUE_OCTETS = 2;
    private static final int MAX_OCTETS = 2000;

    /** The bus's clock, which sets the period, may be this much slower than true time. */
    private static final double CLOCK_ALLOWANCE = 1.001;

    private static final int REMEMBERED = 1024;
    private static final long NEVER = -1;

    private final Bus bus;
    private final Device publisher;
    private final Bus.Target subscriber;
    private final long periodNs;
    private final int octets;
    private final Optional<WorkingMode> mode;
    private final Flow flow;
    private final long[] sampledAtNs = new long[REMEMBERED];
    private long lastSampleNs = NEVER;

    private CyclicData(Bus bus, Device publisher, Settings own) {
        this.bus = bus;
        this.publisher = publisher;
        periodNs = own.periodNs("period", (long) bus.config().transmitMode().symbolNs(), 0);
        octets = own.integer("octets", VALUE_OCTETS, MAX_OCTETS, VALUE_OCTETS);
        mode = bus.mode(own, "mode")
                .or(() -> Optional.of(
                        BusConfig.sturdiestSingleSymbolMode(bus.config().transmitMode())));
        subscriber = bus.target(own, "subscriber");
        if (subscriber.devices().getFirst() == publisher) {
            throw own.error("subscriber", "must name another node, or a group whose first member is another");
        }
        flow = bus.world().ledger().newFlow(publisher.station());
    }

    /** Sets it up, if the device has a period. */
    static Optional<CyclicData> read(Bus bus, Device publisher) {
        Settings own = publisher.station().settings();
        Optional<CyclicData> data =
                own.has("period") ? Optional.of(new CyclicData(bus, publisher, own)) : Optional.empty();
        data.ifPresent(CyclicData::install);
        return data;
    }

    /** The channel that the management node is to keep for this device, if both ends have their ids from the start. */
    Optional<ChannelRequest> configuredFor(Device device) {
        return device == publisher && isConfigured()
                ? Optional.of(requestTo(subscriber.address().orElseThrow()))
                : Optional.empty();
    }

    private boolean isConfigured() {
        return !publisher.isStranger() && subscriber.address().isPresent();
    }

    private ChannelRequest requestTo(int node) {
        int periodUs = (int) Math.min(ChannelRequest.MAX_PERIOD_US, periodNs / 1000);
        return new ChannelRequest(SERVICE_TYPE, node, octets + CyclicValue.OVERHEAD_OCTETS, periodUs, mode, 0);
    }

    /** Of a group, the first member keeps the accounts. */
    private void install() {
        int dataId = publisher.station().index();
        publisher.onBoot(layers -> {
            lastSampleNs = NEVER;
            layers.data().publishCyclically(SERVICE_TYPE, dataId, () -> sample(layers));
            layers.link().observe(new LinkObserver() {
                @Override
                public void onLeft() {
                    lastSampleNs = NEVER;
                }
            });
        });
        if (!isConfigured()) {
            publisher.onFrame(new ChannelKeeper(publisher, subscriber, this::requestTo)::ensure);
        }
        subscriber
                .accountants()
                .forEach(device -> device.onBoot(layers -> layers.data().subscribe(dataId, this::arrive)));
    }

    /** The channel's period may be shorter than the one that was asked for. Then some of its turns are let pass. */
    private Optional<byte[]> sample(ApplicationLayer layers) {
        if (!subscriber.isReachable()) {
            lastSampleNs = NEVER;
            return Optional.empty();
        }
        long nowNs = bus.world().loop().nowNs();
        double turnNs =
                layers.link().channels().find(SERVICE_TYPE).orElseThrow().periodSymbols()
                        * bus.config().transmitMode().symbolNs();
        if (lastSampleNs != NEVER && nowNs - lastSampleNs + turnNs <= periodNs * CLOCK_ALLOWANCE) {
            return Optional.empty();
        }
        checkDeadline(lastSampleNs);
        lastSampleNs = nowNs;
        int value = flow.send();
        sampledAtNs[value % REMEMBERED] = nowNs;
        return Optional.of(Arrays.copyOf(new OctetWriter().u16be(value).toByteArray(), octets));
    }

    private void arrive(byte[] data) {
        int value = OctetReader.of(data).u16be();
        flow.deliver(value);
        checkDeadline(publisher.isHere() ? sampledAtNs[value % REMEMBERED] : NEVER);
        if (bus.world().ledger().isOpen()) {
            bus.world()
                    .gateway()
                    .post(new ProcessValue(
                            publisher.station().name(),
                            "pv",
                            value,
                            "",
                            true,
                            bus.world().loop().nowNs()));
        }
    }

    private void checkDeadline(long sinceNs) {
        if (sinceNs != NEVER && bus.world().loop().nowNs() - sinceNs > periodNs * CLOCK_ALLOWANCE + 1000) {
            bus.world().ledger().countDeadlineMiss();
        }
    }
}
