package org.fieldwave.upper.wirelesshart.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Dlpdu;
import org.fieldwave.mac.wirelesshart.frame.DlpduType;
import org.fieldwave.mac.wirelesshart.frame.DlpduWriter;
import org.fieldwave.mac.wirelesshart.link.LinkLayer;
import org.fieldwave.upper.wirelesshart.packet.Npdu;

/** A radio that hears given frames in their slots, if it is listening then, and keeps what is sent. */
final class ScriptedRadio implements Transceiver {
    private static final long TX_OFFSET_NS = 2_120_000;

    private final Host host;
    private final Timer timer;
    private final NavigableMap<Long, byte[]> script = new TreeMap<>();
    private final List<byte[]> payloads = new ArrayList<>();
    private Listener listener;
    private Runnable next;
    private Long firstAsn;
    private Key networkKey;

    ScriptedRadio(Host host) {
        this.host = host;
        timer = host.newTimer(() -> next.run());
    }

    /** The first frame sets the time: its slot starts 10 ms into the test. */
    void play(byte[] psdu, long asn) {
        firstAsn = firstAsn == null ? asn - 1 : firstAsn;
        script.put((asn - firstAsn) * LinkLayer.SLOT_NS + TX_OFFSET_NS, psdu);
        listener.onSilence();
    }

    void acknowledgeWith(Key key) {
        networkKey = key;
    }

    /** Of data frames, without repeats. */
    List<byte[]> sentPayloads() {
        return payloads;
    }

    List<Npdu> sentPackets() {
        return payloads.stream().map(CapturedJoinTest::wrap).toList();
    }

    @Override
    public void setListener(Listener listener) {
        this.listener = listener;
    }

    @Override
    public void listen(int channel, long fromNs, long untilNs) {
        Map.Entry<Long, byte[]> due = script.subMap(fromNs, true, untilNs, true).firstEntry();
        if (due == null) {
            at(untilNs, listener::onSilence);
            return;
        }
        Frame frame = new Frame(MAX_PSDU_OCTETS)
                .content(new UnsafeBuffer(due.getValue()), 0, due.getValue().length, true)
                .place(channel, 0, 0, due.getKey())
                .quality(40, 0, 0);
        at(due.getKey() + Transceiver.durationNs(frame.length()), () -> listener.onFrame(frame));
    }

    @Override
    public void transmit(int channel, long atNs, DirectBuffer psdu, int length, long clearNs) {
        Dlpdu sent = new Dlpdu();
        assertThat(sent.wrap(psdu, 0, length)).isTrue();
        long endNs = atNs + Transceiver.durationNs(length);
        byte[] payload = Octets.copy(psdu, sent.payloadOffset(), sent.payloadLength());
        if (sent.type() == DlpduType.DATA && payloads.stream().noneMatch(each -> Arrays.equals(each, payload))) {
            payloads.add(payload);
        }
        if (networkKey != null && sent.type() != DlpduType.ACK && sent.destination() != Address.BROADCAST) {
            UnsafeBuffer ack = new UnsafeBuffer(new byte[MAX_PSDU_OCTETS]);
            long asn = firstAsn + atNs / LinkLayer.SLOT_NS;
            long device = sent.source();
            long parent = sent.destination();
            int octets = new DlpduWriter()
                    .begin(ack, 0, asn, sent.networkId(), device, parent)
                    .specifier(DlpduType.ACK, sent.priority(), sent.usesNetworkKey())
                    .ack(Dlpdu.ACK_ACCEPTED, 0)
                    .finish(new Ccm(sent.usesNetworkKey() ? networkKey : Dlpdu.WELL_KNOWN_KEY));
            script.put(endNs + 1_000_000, Octets.copy(ack, 0, octets));
        }
        at(endNs, () -> listener.onTransmitted(Outcome.SENT));
    }

    @Override
    public void idle() {
        timer.cancel();
    }

    @Override
    public long leadNs() {
        return 0;
    }

    private void at(long ns, Runnable action) {
        next = action;
        timer.wakeAt(Math.max(ns, host.nowNs()));
    }
}
