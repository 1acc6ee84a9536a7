package org.fieldwave.dsp.ring;

import java.util.List;

/**
 * What a {@link Pipeline} did.
 *
 * @param gaps how often samples were missing
 * @param lostSamples how many, as far as the sample indices tell
 * @param steps in the order of the chain
 */
public record RunStats(long samples, long gaps, long lostSamples, List<StepStats> steps) {}
