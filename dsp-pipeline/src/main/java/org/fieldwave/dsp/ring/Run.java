package org.fieldwave.dsp.ring;

import java.io.IOException;

/** The work on one stream. */
public interface Run {
    /** Works until the source has ended and every stage has flushed. Throws what a stage or the source threw. */
    RunStats run() throws IOException;

    /** Ends the stream early; the results up to there are still finished. Any thread may call this. */
    void stop();
}
