package org.fieldwave.mac.autbus.data;

import java.util.Optional;

/** A user of the data services, as its node calls it. */
@FunctionalInterface
public interface Recipient {
    void onData(Message message);

    /** Answers a request, or does not. It is called once for each, however often the request was sent. */
    default Optional<byte[]> onRequest(Message request) {
        return Optional.empty();
    }
}
