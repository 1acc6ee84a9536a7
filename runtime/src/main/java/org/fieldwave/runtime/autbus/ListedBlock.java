package org.fieldwave.runtime.autbus;

import java.util.Optional;
import java.util.OptionalInt;
import org.agrona.DirectBuffer;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.WorkingMode;

/**
 * A code block to be sent.
 *
 * @param source the file and line or packet, for messages
 * @param octets at most a block's worth; zeros fill the rest
 */
record ListedBlock(String source, DirectBuffer octets, Optional<Place> place) {
    /** Where a block was heard. Without an index, it follows any other block of its half-side band. */
    record Place(long frame, int symbol, SideBand band, OptionalInt index, WorkingMode mode) {}

    InputException refusal(String problem) {
        return new InputException(source + ": " + problem);
    }
}
