package org.fieldwave.runtime.sim.wirelesshart;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.fieldwave.dsp.InputException;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.wirelesshart.hartip.HartIpLimits;
import org.fieldwave.upper.wirelesshart.hartip.HartIpServer;
import org.fieldwave.upper.wirelesshart.host.HostInterface;

/** Puts a HART-IP server in front of the gateway, if the user asked for one. */
final class HartIpService {
    private HartIpService() {}

    static void addTo(World world, Station gateway, HostInterface hosts) {
        if (world.options().hartIpPort().isPresent() && !world.isHere(gateway)) {
            throw new InputException(
                    "only the gateway serves HART-IP; add --node " + gateway.name() + ", or leave out --hart-ip");
        }
        InetAddress address = world.options().hartIpAddress();
        world.options()
                .hartIpPort()
                .ifPresent(port -> world.onStart(() -> {
                    HartIpServer server = HartIpServer.open(
                            new InetSocketAddress(address, port), hosts, world.loop(), HartIpLimits.DEFAULT);
                    String host = address instanceof Inet6Address
                            ? "[" + address.getHostAddress() + "]"
                            : address.getHostAddress();
                    world.note("HART-IP is on " + host + ":" + server.port() + ", TCP and UDP"
                            + (address.isLoopbackAddress() ? "" : "; whoever can reach it can write to every device"));
                    return server;
                }));
    }
}
