package org.fieldwave.perf.profile;

import java.util.function.Function;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.dsp.ring.Chain;
import org.fieldwave.dsp.ring.RingLayout;

/**
 * What a {@link Profiler} runs.
 *
 * @param chains makes a fresh chain: one to warm up, and one to measure
 * @param rehearsal samples like the source's, to warm up on
 */
public record Workload(
        String description,
        RingLayout layout,
        Function<RingLayout, Chain> chains,
        MemorySource rehearsal,
        SampleSource source) {}
