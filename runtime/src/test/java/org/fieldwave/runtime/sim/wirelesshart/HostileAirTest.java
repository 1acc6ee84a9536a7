package org.fieldwave.runtime.sim.wirelesshart;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Dlpdu;
import org.fieldwave.mac.wirelesshart.frame.DlpduWriter;
import org.fieldwave.mac.wirelesshart.link.LinkLayer;
import org.fieldwave.runtime.sim.Scenario;
import org.fieldwave.runtime.sim.world.Crystal;
import org.fieldwave.runtime.sim.world.Flow;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.junit.jupiter.api.Test;

/** A stranger who hears everything, and answers with noise, replays and frames signed under the well-known key. */
class HostileAirTest {
    @Test
    void forgedReplayedAndMalformedFramesStopNoNode() throws IOException {
        List<byte[]> heard = new ArrayList<>();
        String text = Scenario.builtIn("wirelesshart-small").text()
                + "\n[[node]]\nname = \"X\"\nrole = \"router\"\nstart = \"1d\"\n"
                + Stream.of("A", "B", "C", "D")
                        .map("[[link]]\nbetween = [\"X\", \"%s\"]\nlevel_dbm = -80\n"::formatted)
                        .collect(Collectors.joining());
        Rig rig = new Rig(text, new RunOptions().frames(frame -> heard.add(frame.toByteArray())));
        World world = rig.world;
        attack(world, rig.plant.air.newTransceiver(rig.station("X")), heard);

        world.loop().runUntil(Duration.ofSeconds(150).toNanos());
        world.ledger().closeAndDrain();

        assertThat(world.census().devices())
                .filteredOn(world.census()::hasJoined)
                .hasSize(3);
        assertThat(world.ledger().total(Flow::delivered))
                .isEqualTo(world.ledger().total(Flow::sent))
                .isGreaterThan(150);
        assertThat(world.ledger().duplicates() + world.ledger().corrupt()).isZero();
        assertThat(world.ledger().figures().get("frames_rejected")).isGreaterThan(50);
    }

    private static void attack(World world, Transceiver radio, List<byte[]> heard) {
        RandomGenerator random = new SplittableRandom(1);
        Station stranger = world.find("X").orElseThrow();
        Crystal gateway = world.find("A").orElseThrow().crystal();
        for (long slot = 2000; slot < 15_000; slot++) {
            long asn = slot;
            long atNs = gateway.trueNs(gateway.offsetNs() + asn * LinkLayer.SLOT_NS + 2_000_000);
            world.loop().at(atNs, () -> {
                byte[] psdu = spoil(heard.get(random.nextInt(heard.size())), asn, random);
                radio.transmit(11 + (int) (asn % 15), stranger.nowNs() + 1000, new UnsafeBuffer(psdu), psdu.length, 0);
            });
        }
    }

    private static byte[] spoil(byte[] genuine, long asn, RandomGenerator random) {
        byte[] psdu = genuine.clone();
        Dlpdu frame = new Dlpdu();
        int choice = random.nextInt(4);
        if (choice == 0) {
            return Arrays.copyOf(psdu, random.nextInt(1, psdu.length + 1));
        }
        if (choice > 1) {
            psdu[random.nextInt(psdu.length)] ^= (byte) random.nextInt(256);
        }
        if (choice == 3 && frame.wrap(new UnsafeBuffer(psdu), 0, psdu.length) && frame.payloadLength() < 99) {
            UnsafeBuffer forged = new UnsafeBuffer(new byte[Dlpdu.MAX_OCTETS]);
            long source = random.nextBoolean() ? frame.source() : Address.eui64(random.nextInt(1, 9));
            int length = new DlpduWriter()
                    .begin(forged, 0, asn, frame.networkId(), frame.destination(), source)
                    .specifier(frame.type(), frame.priority(), false)
                    .payload(frame.buffer(), frame.payloadOffset(), frame.payloadLength())
                    .finish(new Ccm(Dlpdu.WELL_KNOWN_KEY));
            return Octets.copy(forged, 0, length);
        }
        return psdu;
    }
}
