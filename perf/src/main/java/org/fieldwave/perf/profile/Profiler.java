package org.fieldwave.perf.profile;

import com.sun.management.OperatingSystemMXBean;
import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.text.ParseException;
import java.util.List;
import jdk.jfr.Configuration;
import jdk.jfr.Recording;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.kernel.Simd;
import org.fieldwave.dsp.ring.Probe;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.dsp.ring.Run;
import org.fieldwave.dsp.ring.RunStats;
import org.fieldwave.dsp.ring.StepStats;
import org.fieldwave.runtime.radio.WarmUp;
import org.jspecify.annotations.Nullable;

/** Warms a workload's chain up, then runs it and accounts for its time and allocation step by step. */
public final class Profiler {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final OperatingSystemMXBean PROCESS =
            (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();

    private static final CompilationMXBean COMPILER = ManagementFactory.getCompilationMXBean();
    private static final long REHEARSAL_NS = 300_000_000;
    private static final int MOST_REHEARSALS = 10;
    private static final long QUIET_COMPILER_MS = 20;

    private final Workload workload;
    private volatile boolean stopped;
    private volatile @Nullable Run running;

    private record CountingProbe(boolean emitsEvents) implements Probe {
        @Override
        public long allocatedBytes() {
            return THREADS.getCurrentThreadAllocatedBytes();
        }

        @Override
        public void onStep(String step, long firstSample, long busyNs) {
            if (emitsEvents) {
                StepEvent.emit(step, firstSample, busyNs);
            }
        }
    }

    public Profiler(Workload workload) {
        this.workload = workload;
    }

    public Profile run() throws IOException {
        Probe probe = new CountingProbe(false);
        warmUp();
        return measure(probe);
    }

    /** Also writes a Flight Recorder file, with the JVM's method samples and an event for each step and block. */
    public Profile runRecording(Path file) throws IOException {
        try (Recording recording = new Recording(Configuration.getConfiguration("profile"))) {
            recording.setDestination(file);
            // These would put the command line and the environment, and any key in them, into the file.
            List.of(
                            "jdk.JVMInformation",
                            "jdk.InitialSystemProperty",
                            "jdk.InitialEnvironmentVariable",
                            "jdk.SystemProcess")
                    .forEach(recording::disable);
            warmUp();
            recording.start();
            Profile profile = measure(new CountingProbe(true));
            recording.stop();
            return profile;
        } catch (ParseException e) {
            throw new IllegalStateException("the JDK's own Flight Recorder settings are damaged", e);
        }
    }

    /** Ends the run early; the profile covers what was done. Any thread may call this. */
    public void stop() {
        stopped = true;
        Run run = running;
        if (run != null) {
            run.stop();
        }
    }

    private void warmUp() throws IOException {
        // At first one thread, which leaves the other cores to the compiler.
        RingLayout alone = RingLayout.of(1, workload.layout().blockSamples());
        double speed = WarmUp.run(workload.chains().apply(alone), workload.rehearsal(), () -> stopped);
        // Then the very paths of the measurement, since one that is new has its callers compiled again.
        long samples = workload.source().info().sampleAt(Math.round(speed * REHEARSAL_NS));
        for (int n = 0; n < MOST_REHEARSALS && !stopped; n++) {
            long compiledMs = COMPILER.getTotalCompilationTime();
            Run run = workload.rehearsing(samples).newRun(new CountingProbe(false));
            run.run();
            if (COMPILER.getTotalCompilationTime() - compiledMs < QUIET_COMPILER_MS) {
                break;
            }
        }
    }

    private Profile measure(Probe probe) throws IOException {
        Run run = workload.newRun(probe);
        running = run;
        if (stopped) {
            run.stop();
        }
        long cpuBeforeNs = PROCESS.getProcessCpuTime();
        long startNs = System.nanoTime();
        RunStats stats = run.run();
        double elapsedS = (System.nanoTime() - startNs) / 1e9;
        if (stats.samples() == 0) {
            throw new InputException("no sample was processed, so there is no profile; give it longer");
        }
        return profileOf(stats, elapsedS, (PROCESS.getProcessCpuTime() - cpuBeforeNs) / 1e9);
    }

    private Profile profileOf(RunStats stats, double elapsedS, double cpuS) {
        boolean live = workload.source().isLive();
        // Reading a radio is waiting for it, not work.
        List<StepStats> worked = stats.steps().stream()
                .filter(step -> !(live && step.name().equals("read")))
                .toList();
        double busyNs = worked.stream().mapToLong(StepStats::busyNs).sum();
        List<Profile.Step> steps = worked.stream()
                .map(step -> new Profile.Step(
                        step.name(),
                        step.busyNs() / busyNs,
                        (double) step.busyNs() / stats.samples(),
                        step.blockNs().getValueAtPercentile(50) / 1e3,
                        step.blockNs().getValueAtPercentile(99) / 1e3,
                        step.blockNs().getMaxValue() / 1e3,
                        step.maxBacklogBlocks(),
                        step.allocatedBytes()))
                .toList();
        RingLayout layout = workload.layout();
        double rateHz = workload.source().info().rateHz();
        double blocks = stats.steps().getFirst().blockNs().getTotalCount();
        double p99Us = worked.stream()
                .mapToDouble(step -> step.blockNs().getValueAtPercentile(99)
                        / 1e3
                        * Math.ceil(step.blockNs().getTotalCount() / blocks))
                .sum();
        return new Profile(
                Profile.VERSION,
                workload.description(),
                rateHz,
                layout.threads(),
                layout.blockSamples(),
                Simd.LANES * Float.SIZE,
                stats.samples(),
                stats.gaps(),
                elapsedS,
                cpuS,
                stats.samples() / elapsedS / 1e6,
                stats.samples() / rateHz / (live ? busyNs / 1e9 / layout.threads() : elapsedS),
                1e6 * layout.threads() * layout.blockSamples() / rateHz,
                p99Us,
                steps);
    }
}
