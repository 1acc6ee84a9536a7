package org.fieldwave.captures.iq;

/**
 * A labelled box of time and frequency in a recording.
 *
 * @param firstSample counted from the file's first sample
 * @param lowerHz on the air if the recording's centre is known, else relative to the centre; NaN for the whole band
 * @param label a few words, which viewers show beside the box
 * @param comment which viewers show on request; may be empty
 */
public record Annotation(
        long firstSample, long sampleCount, double lowerHz, double upperHz, String label, String comment) {}
