package org.fieldwave.runtime.sim.air;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.junit.jupiter.api.Test;

class ModemModelTest {
    private static final int CHANNEL = 15;
    private static final String EQUALS = "node = [{ name = \"N\", role = \"any\", count = 3 }]";

    @Test
    void whicheverOfTwoContendersIsDecodedComesAtItsOwnEnd() throws IOException {
        RunOptions options = new RunOptions().medium(RunOptions.Medium.IQ);
        try (World world = new World(Settings.parse("equals.toml", EQUALS), List.of("any"), options)) {
            Air air = Air.of(world);
            List<Station> stations = world.stations();
            List<Transceiver> radios =
                    stations.stream().map(air::newTransceiver).toList();
            Station hearer = stations.getLast();
            List<Long> delaysNs = new ArrayList<>();
            radios.getLast().setListener(new Transceiver.Listener() {
                @Override
                public void onFrame(Frame frame) {
                    if (frame.checkOk()) {
                        delaysNs.add(hearer.nowNs() - frame.startNs() - Transceiver.durationNs(frame.length()));
                    }
                }

                @Override
                public void onSilence() {}

                @Override
                public void onTransmitted(Transceiver.Outcome outcome) {}
            });

            for (int round = 1; round <= 400; round++) {
                radios.getLast().listen(CHANNEL, hearer.nowNs(), hearer.nowNs() + 2_000_000);
                for (int n = 0; n < 2; n++) {
                    UnsafeBuffer psdu = new UnsafeBuffer(new byte[Transceiver.MAX_PSDU_OCTETS]);
                    int length = Octets.appendFcs(psdu, 0, (round + n) % 2 == 0 ? 3 : 20);
                    long atNs = stations.get(n).nowNs() + 1_000_000 + n * 20L * round;
                    radios.get(n).transmit(CHANNEL, atNs, psdu, length, 0);
                }
                world.loop().runUntil(round * 10_000_000L);
            }

            assertThat(delaysNs).isNotEmpty().allMatch(ns -> Math.abs(ns) < 20_000);
        }
    }
}
