package org.fieldwave.runtime.sim.trial;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import org.fieldwave.runtime.sim.Scenario;
import org.fieldwave.runtime.sim.Simulation;
import org.fieldwave.runtime.sim.Summary;
import org.fieldwave.runtime.sim.world.LiveSetup;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.sdr.Radio;
import org.fieldwave.sdr.Tuning;
import org.fieldwave.upper.gateway.ProcessValue;

/**
 * Runs of one scenario side by side, as {@code run} makes them, each on a stand-in radio of its own. Their medium never
 * overflows and goes in slow motion, so that a busy machine keeps up.
 */
public final class LiveTrial {
    private static final Duration LONGEST = Duration.ofSeconds(60);

    private LiveTrial() {}

    /**
     * Runs until a value reaches the gateway that satisfies the condition, or a minute of signal has passed.
     *
     * @param speed of the medium, as a share of real time
     * @param runs the {@code --node} of each; the gateway's comes first
     * @return their summaries, in the same order
     */
    public static List<Summary> until(Predicate<ProcessValue> done, String text, double speed, String... runs)
            throws InterruptedException, ExecutionException {
        String medium = UUID.randomUUID().toString();
        List<Radio> radios = new ArrayList<>();
        List<Simulation> simulations = new ArrayList<>();
        try (ExecutorService threads = Executors.newCachedThreadPool()) {
            for (String nodes : runs) {
                radios.add(open("speed=" + speed + ",medium=" + medium + ",serial=" + radios.size()));
                simulations.add(simulation(text, radios.getLast(), nodes));
            }
            simulations.getFirst().gateway().subscribe(value -> {
                if (done.test(value)) {
                    simulations.forEach(Simulation::stop);
                }
            });
            List<Summary> summaries = new ArrayList<>();
            for (Future<Summary> run : threads.invokeAll(simulations.stream()
                    .<Callable<Summary>>map(each -> each::run)
                    .toList())) {
                summaries.add(run.get());
            }
            return summaries;
        } finally {
            radios.forEach(Radio::close);
        }
    }

    /** A stand-in with these arguments. Where it is not built, the test is skipped. */
    public static Radio open(String arguments) {
        assumeTrue(!Radio.find("driver=standin").isEmpty(), "the stand-in radio is not built");
        return Radio.open("driver=standin,wait=1," + arguments);
    }

    public static Simulation simulation(String text, Radio radio, String nodes) {
        LiveSetup setup = new LiveSetup(List.of(nodes.split(",")), radio, Tuning::of);
        return new Simulation(
                new Scenario("live", text), new RunOptions().live(setup).duration(LONGEST));
    }
}
