package org.fieldwave.dsp.ring;

import java.util.List;

/**
 * A step of a chain. It gets a block once the stage before has finished with it. Its lanes may run at the same time.
 *
 * @param name counts the time that a handler gives to no {@link Stopwatch#lap lap} of its own
 * @param striped whether the lanes take turns with the blocks; otherwise every lane sees every block
 */
public record Stage(String name, boolean striped, List<Handler> lanes) {
    public Stage {
        lanes = List.copyOf(lanes);
        if (lanes.isEmpty()) {
            throw new IllegalArgumentException("stage " + name + " has no lane");
        }
    }

    /** One handler sees every block. */
    public static Stage serial(String name, Handler handler) {
        return new Stage(name, false, List.of(handler));
    }

    /** Every handler sees every block, as the demodulators of several channels do. */
    public static Stage parallel(String name, List<? extends Handler> handlers) {
        return new Stage(name, false, List.copyOf(handlers));
    }

    /** Each block goes to one of the handlers, which therefore carry no state from block to block. */
    public static Stage striped(String name, List<? extends Handler> handlers) {
        return new Stage(name, true, List.copyOf(handlers));
    }
}
