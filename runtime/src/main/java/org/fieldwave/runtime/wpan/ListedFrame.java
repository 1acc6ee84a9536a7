package org.fieldwave.runtime.wpan;

import java.util.Arrays;
import java.util.Comparator;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Crc16;
import org.fieldwave.dsp.InputException;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.oqpsk.OqpskPhy;

/** A frame to be sent, with what its list says of where and when. */
public final class ListedFrame {
    static final Comparator<ListedFrame> BY_TIME = Comparator.comparingLong(frame -> frame.timeNs.getAsLong());

    private final String place;
    private final byte[] psdu;
    private final OptionalInt channel;
    private final OptionalLong timeNs;
    private final String clock;

    /**
     * Refuses a frame that the PHY cannot carry.
     *
     * @param place what a message calls it, such as "frames.txt, line 3"
     * @param clock names the input that the time counts from; times on different clocks cannot be compared
     */
    public ListedFrame(String place, byte[] psdu, OptionalInt channel, OptionalLong timeNs, String clock) {
        this.place = place;
        this.psdu = psdu.clone();
        this.channel = channel;
        this.timeNs = timeNs;
        this.clock = clock;
        if (psdu.length == 0 || psdu.length > OqpskPhy.MAX_PSDU_OCTETS) {
            throw refusal("the frame has " + psdu.length + " octets; 802.15.4 carries 1 to 127, with the FCS");
        }
    }

    byte[] psdu() {
        return psdu;
    }

    OptionalInt channel() {
        return channel;
    }

    OptionalLong timeNs() {
        return timeNs;
    }

    String clock() {
        return clock;
    }

    String place() {
        return place;
    }

    boolean fcsOk() {
        return Crc16.holds(new UnsafeBuffer(psdu), 0, psdu.length);
    }

    ListedFrame withFcs() {
        byte[] longer = Arrays.copyOf(psdu, psdu.length + Crc16.OCTETS);
        Octets.appendFcs(new UnsafeBuffer(longer), 0, psdu.length);
        return new ListedFrame(place, longer, channel, timeNs, clock);
    }

    InputException refusal(String problem) {
        return new InputException(place + ": " + problem);
    }
}
