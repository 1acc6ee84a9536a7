package org.fieldwave.cli.receive;

import java.io.IOException;
import org.fieldwave.cli.options.FileGuard;
import org.fieldwave.runtime.output.Outputs;
import org.fieldwave.runtime.receive.Decoder;
import org.fieldwave.runtime.receive.ReceiveRun;

/** What one receiving command does, between the opening and the closing of the outputs that all of them share. */
@FunctionalInterface
public interface ReceiveJob {
    /** Feeds the run with its inputs. */
    void feed(ReceiveRun run) throws IOException;

    /** Declares the command's own inputs and outputs, before any file is created. */
    default void declareFiles(FileGuard guard) {}

    /** Opens the command's own outputs, which are closed with the others. */
    default void addOutputs(Outputs outputs, Decoder decoder) throws IOException {}

    /** What is being received, for the heading of the view. */
    default String title() {
        return "demo";
    }

    /** Whether a radio sets the pace. */
    default boolean isPaced() {
        return false;
    }

    default boolean hasSeveralInputs() {
        return false;
    }

    /** How much is done, from 0 to 1; NaN if there is no known end. Called on another thread. */
    default double progress(ReceiveRun run) {
        return run.inputProgress();
    }
}
