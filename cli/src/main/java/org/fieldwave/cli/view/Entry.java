package org.fieldwave.cli.view;

import java.util.List;

/**
 * One reception, copied out of the ring.
 *
 * @param json its line of {@code --json}
 * @param cells its row of the table
 * @param stream counts the run's inputs and segments from 0
 * @param startS on the modem's clock, as the waterfall's time is
 * @param lengthS NaN if it did not come from samples
 */
record Entry(
        String json,
        List<String> cells,
        boolean checkOk,
        int stream,
        double startS,
        double lengthS,
        double lowerHz,
        double upperHz) {}
