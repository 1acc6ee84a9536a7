package org.fieldwave.mac.autbus.link;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.fieldwave.mac.autbus.clock.BusClock;
import org.fieldwave.mac.autbus.data.Retrier;
import org.fieldwave.mac.autbus.frame.ClockAction;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.DlpduType;
import org.fieldwave.mac.autbus.frame.DlpduWriter;
import org.fieldwave.mac.autbus.frame.Field;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.type.LinkStatus;
import org.fieldwave.mac.autbus.type.Outcome;
import org.jspecify.annotations.Nullable;

/** A terminal node's part in setting the time and measuring the cable's delay (8.2.5.2 and 8.3.1.4). */
final class ClockService {
    private static final long SECOND_NS = 1_000_000_000;

    /** Beyond these, bus time would not fit a long. */
    private static final long MAX_SECONDS = 9_000_000_000L;

    private final BusNode node;
    private final List<Consumer<Outcome<Long>>> awaitedDelays = new ArrayList<>();
    private Retrier.@Nullable Attempts asking;
    private int measurements;

    ClockService(BusNode node) {
        this.node = node;
    }

    /** Takes the time from any clock DLPDU that began in this frame. False if that time cannot be. */
    static boolean setTime(BusClock clock, Dlpdu dlpdu, long frame) {
        long seconds = dlpdu.getLong(Field.SECONDS);
        long ns = dlpdu.getLong(Field.NANOSECONDS);
        boolean possible = seconds <= MAX_SECONDS && ns < SECOND_NS;
        if (possible) {
            clock.setTime(frame + (byte) (dlpdu.get(Field.FRAME_ID_LOW) - frame), seconds * SECOND_NS + ns);
        }
        return possible;
    }

    /** One request serves all who ask before its answer has come. */
    void measureDelay(Consumer<Outcome<Long>> confirm) {
        awaitedDelays.add(confirm);
        if (awaitedDelays.size() == 1) {
            byte[] request = dlpdu(1 + measurements++ % (int) Field.SEQUENCE.max(), ClockAction.REQUEST);
            asking = node.ask(request, () -> answer(Outcome.failed(LinkStatus.DLCSS_FAILED)));
        }
    }

    /** The management node wants to time an answer. */
    void onRequest(Dlpdu request) {
        node.sendControl(dlpdu(request.get(Field.SEQUENCE), ClockAction.RESPONSE));
    }

    void onConfirmation(BusClock clock, Dlpdu confirmation) {
        if (asking != null) {
            asking.finish();
        }
        clock.setDelayNs(confirmation.get(Field.AVERAGE_DELAY_NS));
        answer(Outcome.of(LinkStatus.DLCSS_SUCCESS, clock.delayNs()));
    }

    private void answer(Outcome<Long> outcome) {
        List<Consumer<Outcome<Long>>> waiting = List.copyOf(awaitedDelays);
        awaitedDelays.clear();
        waiting.forEach(each -> each.accept(outcome));
    }

    private byte[] dlpdu(int sequence, ClockAction action) {
        return DlpduWriter.of(DlpduType.CLOCK, NodeId.MANAGER, node.nodeId())
                .set(Field.SEQUENCE, sequence)
                .set(Field.ACTION, action)
                .set(Field.STATUS, LinkStatus.DLCSS_SUCCESS)
                .build();
    }
}
