package org.fieldwave.perf.profile;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.dsp.ring.Chain;
import org.fieldwave.dsp.ring.Pipeline;
import org.fieldwave.dsp.ring.Probe;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.dsp.ring.Run;
import org.fieldwave.dsp.ring.SpanTeam;
import org.fieldwave.dsp.ring.Spans;

/**
 * What a {@link Profiler} runs.
 *
 * @param chains makes a fresh chain: one to warm up, and one to measure
 * @param rehearsal samples like the source's, to warm up on
 * @param team what is measured in place of one ring, where {@code decode} would cut the source into spans
 */
public record Workload(
        String description,
        RingLayout layout,
        Function<RingLayout, Chain> chains,
        MemorySource rehearsal,
        SampleSource source,
        Optional<Team> team) {

    /** The source's spans, and a fresh modem for each run. */
    public record Team(Spans spans, Supplier<SpanTeam.Modem> modems) {}

    Run newRun(Probe probe) {
        return team.<Run>map(cut -> new SpanTeam(cut.spans, cut.modems.get(), probe, _ -> {}))
                .orElseGet(() -> new Pipeline(source, chains.apply(layout), probe));
    }

    /** The same work on about so many samples of the rehearsal. */
    Workload rehearsing(long samples) {
        Optional<Team> rehearsed = team.map(cut -> new Team(cut.spans.like(rehearsal::range, samples), cut.modems));
        RingLayout ring = RingLayout.of(layout.threads(), layout.blockSamples());
        return new Workload(description, ring, chains, rehearsal, rehearsal.range(0, samples), rehearsed);
    }
}
