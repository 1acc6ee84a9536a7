package org.fieldwave.mac.slot;

import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Transceiver;

/** Looks for a network on one channel after another. They are drawn at random, lest it keep step with the hopping. */
final class Scanner implements Transceiver.Listener {
    private final Host host;
    private final Transceiver transceiver;
    private final SlotProtocol protocol;
    private final Outgoing probe = new Outgoing();

    private boolean running;
    private int[] channels = {};
    private long dwellNs;
    private int channel;
    private long dwellEndNs;

    Scanner(Host host, Transceiver transceiver, SlotProtocol protocol) {
        this.host = host;
        this.transceiver = transceiver;
        this.protocol = protocol;
    }

    void start(int[] channels, long dwellNs) {
        running = true;
        this.channels = channels.clone();
        this.dwellNs = dwellNs;
        dwellEndNs = host.nowNs();
        goOn();
    }

    void stop() {
        running = false;
    }

    boolean isRunning() {
        return running;
    }

    @Override
    public void onFrame(Frame frame) {
        if (frame.checkOk()) {
            protocol.onScanned(frame);
        }
        if (running) {
            goOn();
        }
    }

    @Override
    public void onSilence() {
        goOn();
    }

    @Override
    public void onTransmitted(Transceiver.Outcome outcome) {
        goOn();
    }

    private void goOn() {
        long nowNs = host.nowNs();
        if (nowNs >= dwellEndNs) {
            channel = channels[host.random().nextInt(channels.length)];
            dwellEndNs = nowNs + dwellNs;
            protocol.writeProbe(channel, probe.cleared());
            if (probe.length() > 0) {
                transceiver.transmit(channel, nowNs + transceiver.leadNs(), probe.octets(), probe.length(), 0);
                return;
            }
        }
        transceiver.listen(channel, nowNs, dwellEndNs);
    }
}
