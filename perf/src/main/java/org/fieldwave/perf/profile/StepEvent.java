package org.fieldwave.perf.profile;

import jdk.jfr.Category;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import jdk.jfr.Timespan;

/** One step's work on one block, for Flight Recorder. Its time stamp is where the block left the lane. */
@Name("org.fieldwave.Step")
@Label("Step")
@Category("Fieldwave")
@StackTrace(false)
final class StepEvent extends Event {
    @Label("Step")
    String step = "";

    @Label("First Sample")
    long firstSample;

    @Label("Busy")
    @Timespan
    long busy;

    static void emit(String step, long firstSample, long busyNs) {
        StepEvent event = new StepEvent();
        event.step = step;
        event.firstSample = firstSample;
        event.busy = busyNs;
        event.commit();
    }
}
