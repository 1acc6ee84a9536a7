package org.fieldwave.runtime.sim.air;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Optional;

/**
 * Puts the calling thread before all ordinary ones until it is closed, where Linux allows that. Otherwise any busy thread,
 * the JVM's compiler included, can hold it up for a time slice of several milliseconds. The thread keeps its place
 * only while it keeps up with ease: uncompiled code would starve the compiler that it waits for, and the whole machine.
 */
@SuppressWarnings("restricted")
final class RealTimePriority implements AutoCloseable {
    private static final int SCHED_OTHER = 0;
    private static final int SCHED_RR = 2;
    /** Threads that this one starts are ordinary ones. */
    private static final int SCHED_RESET_ON_FORK = 0x4000_0000;

    private static final long REVIEW_NS = 5_000_000;
    /** Of the signal's time, the processor time that may be spent at the front. */
    private static final double MOST_LOAD = 0.5;

    private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    private final Optional<MethodHandle> function = Optional.of(Linker.nativeLinker())
            .filter(_ -> System.getProperty("os.name").equals("Linux"))
            .map(linker -> linker.downcallHandle(
                    linker.defaultLookup().findOrThrow("sched_setscheduler"),
                    FunctionDescriptor.of(
                            ValueLayout.JAVA_INT, ValueLayout.JAVA_INT, ValueLayout.JAVA_INT, ValueLayout.ADDRESS)));
    private final MemorySegment parameter = Arena.ofAuto().allocate(ValueLayout.JAVA_INT);
    private final boolean granted = function.isPresent() && setRaised(true);
    private boolean raised = granted;
    private long reviewedWallNs = System.nanoTime();
    private long reviewedCpuNs = threads.getCurrentThreadCpuTime();
    private long reviewedSignalNs;

    /** Call it with each block: the thread has dealt with the signal up to this time. */
    void review(long signalNs) {
        long wallNs = System.nanoTime();
        if (granted && wallNs - reviewedWallNs >= REVIEW_NS) {
            long cpuNs = threads.getCurrentThreadCpuTime();
            boolean atEase = cpuNs - reviewedCpuNs < MOST_LOAD * (signalNs - reviewedSignalNs);
            if (atEase != raised && setRaised(atEase)) {
                raised = atEase;
            }
            reviewedWallNs = wallNs;
            reviewedCpuNs = cpuNs;
            reviewedSignalNs = signalNs;
        }
    }

    boolean isGranted() {
        return granted;
    }

    @Override
    public void close() {
        if (granted) {
            setRaised(false);
        }
    }

    private boolean setRaised(boolean raise) {
        parameter.set(ValueLayout.JAVA_INT, 0, raise ? 1 : 0);
        try {
            return (int) function.orElseThrow()
                            .invokeExact(0, (raise ? SCHED_RR : SCHED_OTHER) | SCHED_RESET_ON_FORK, parameter)
                    == 0;
        } catch (Throwable e) {
            throw new IllegalStateException("sched_setscheduler could not be called", e);
        }
    }
}
