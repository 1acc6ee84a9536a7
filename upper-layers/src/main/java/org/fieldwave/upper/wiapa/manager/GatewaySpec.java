package org.fieldwave.upper.wiapa.manager;

import java.util.List;
import java.util.stream.Stream;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.upper.wiapa.node.DeviceSpec;

/**
 * How a gateway is set up.
 *
 * @param devices those that may join, each with the join key that the security manager holds for it
 * @param aggregateOctets the longest packet that an aggregation object is to make
 * @param subscriptions which outputs follow which inputs
 */
public record GatewaySpec(
        List<Integer> hopChannels, List<DeviceSpec> devices, int aggregateOctets, List<Subscription> subscriptions) {

    /** An output that takes the published values of an input, both named by device tag and object id. */
    public record Subscription(String publisher, int input, String subscriber, int output) {}

    /** The gateway's and each cluster head's address, in order. */
    List<Integer> heads() {
        Stream<Integer> routers =
                devices.stream().filter(DeviceSpec::routes).map(spec -> Address.of(spec.cluster(), 0));
        return Stream.concat(Stream.of(Address.GATEWAY), routers)
                .distinct()
                .sorted()
                .toList();
    }
}
