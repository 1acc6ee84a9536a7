package org.fieldwave.perf.sweep;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import org.fieldwave.perf.sweep.Link.Tally;

/** Measures a link at one ratio after another. The result depends on the seed, and not on the number of threads. */
public final class Sweep {
    private final Link link;
    private final long countPerPoint;
    private final long seed;
    private final int threads;
    private final LongAdder done = new LongAdder();

    /** One point of the curve. */
    public record Point(double ratioDb, Tally tally, OptionalDouble idealErrorRate) {}

    public Sweep(Link link, long countPerPoint, long seed, int threads) {
        this.link = link;
        this.countPerPoint = countPerPoint;
        this.seed = seed;
        this.threads = threads;
    }

    /** Measures one point; once {@code stop} holds, from the batches that were done by then. */
    public Point measure(double ratioDb, BooleanSupplier stop) {
        try (ForkJoinPool pool = new ForkJoinPool(threads)) {
            Tally tally = pool.submit(() -> LongStream.range(0, Math.ceilDiv(countPerPoint, link.batchSize()))
                            .parallel()
                            .mapToObj(batch -> stop.getAsBoolean() ? Tally.NONE : send(ratioDb, batch))
                            .reduce(Tally.NONE, Tally::plus))
                    .join();
            return new Point(ratioDb, tally, link.idealErrorRate(ratioDb));
        }
    }

    private Tally send(double ratioDb, long batch) {
        int count = (int) Math.min(link.batchSize(), countPerPoint - batch * link.batchSize());
        try {
            return link.send(ratioDb, count, (seed << 32) + batch);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            done.add(count);
        }
    }

    /** How many points' worth have been sent. Any thread may ask. */
    public double pointsDone() {
        return done.doubleValue() / countPerPoint;
    }

    /** The ratio at which the curve falls through an error rate, by interpolating its logarithm. */
    public static OptionalDouble crossingDb(List<Point> curve, double errorRate) {
        for (int n = curve.size() - 1; n > 0; n--) {
            Point before = curve.get(n - 1);
            Point after = curve.get(n);
            if (before.tally().errorRate() > errorRate && after.tally().errorRate() <= errorRate) {
                if (after.tally().lost() == 0) {
                    return OptionalDouble.of(after.ratioDb());
                }
                double share = Math.log(before.tally().errorRate() / errorRate)
                        / Math.log(before.tally().errorRate() / after.tally().errorRate());
                return OptionalDouble.of(before.ratioDb() + share * (after.ratioDb() - before.ratioDb()));
            }
        }
        return OptionalDouble.empty();
    }
}
