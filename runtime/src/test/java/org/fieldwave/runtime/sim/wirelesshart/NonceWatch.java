package org.fieldwave.runtime.sim.wirelesshart;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.FrameHandler;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Dlpdu;
import org.fieldwave.mac.wirelesshart.frame.DlpduType;
import org.fieldwave.runtime.sim.world.JoinKeys;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.packet.Npdu;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;

/** Follows joins with the example key, and fails when two different packets share a key and a nonce. */
final class NonceWatch implements FrameHandler {
    private record Nonce(Key key, long source, long destination, long counter) {}

    private final Map<Nonce, Long> mics = new HashMap<>();
    private final Map<Key, Ccm> keys = new HashMap<>(Map.of(JoinKeys.EXAMPLE, new Ccm(JoinKeys.EXAMPLE)));
    private final Dlpdu dlpdu = new Dlpdu();
    private final Npdu npdu = new Npdu();

    /** How many different packets the manager was seen to send. */
    long fromManager() {
        return mics.keySet().stream()
                .filter(nonce -> nonce.source == Address.MANAGER)
                .count();
    }

    @Override
    public void onFrame(Frame frame) {
        if (dlpdu.wrap(frame) && dlpdu.type() == DlpduType.DATA && npdu.wrap(dlpdu)) {
            // No test runs for so long that a counter outgrows the octet that is sent of it.
            for (Ccm key : List.copyOf(keys.values())) {
                npdu.open(key, npdu.counter()).flatMap(Tpdu::parse).ifPresent(tpdu -> take(key.key(), tpdu));
            }
        }
    }

    private void take(Key key, Tpdu tpdu) {
        Nonce nonce = new Nonce(key, npdu.source(), npdu.destination(), npdu.counter());
        assertThat(mics.computeIfAbsent(nonce, _ -> npdu.mic()))
                .as("a second packet under %s", nonce)
                .isEqualTo(npdu.mic());
        tpdu.commands().stream()
                .flatMap(command -> command.values().flatMap(fields -> fields.find(Field.KEY)).stream())
                .forEach(found -> keys.computeIfAbsent(found, Ccm::new));
    }
}
