package org.fieldwave.upper.wirelesshart.service;

import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;

/** Counts of the frames on a HART interface, as the statistics commands give them. */
public final class Traffic {
    private int requests;
    private int responses;
    private int bursts;

    public void countRequest() {
        requests++;
    }

    public void countResponse() {
        responses++;
    }

    public void countBurst() {
        bursts++;
    }

    /** The fields have 16 bits, and wrap. */
    public Values fields() {
        return Values.of(Field.REQUESTS, requests)
                .set(Field.RESPONSES, responses)
                .set(Field.BURSTS, bursts);
    }
}
