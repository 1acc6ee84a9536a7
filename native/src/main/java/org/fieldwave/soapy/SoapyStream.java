package org.fieldwave.soapy;

import static org.fieldwave.soapy.CTypes.C_INT;
import static org.fieldwave.soapy.CTypes.C_LONG_LONG;
import static org.fieldwave.soapy.CTypes.C_POINTER;
import static org.fieldwave.soapy.CTypes.C_SIZE_T;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.Objects;

/**
 * A stream of one channel, for one thread at a time. Reading, writing and polling allocate nothing, and return a count
 * of samples or one of the {@link StreamCodes}.
 */
public final class SoapyStream implements AutoCloseable {
    private static final MethodHandle READ = withIntTimeout(CFunction.READ_STREAM);
    private static final MethodHandle WRITE = withIntTimeout(CFunction.WRITE_STREAM);
    private static final MethodHandle READ_STATUS = withIntTimeout(CFunction.READ_STREAM_STATUS);
    private static final MethodHandle ACQUIRE = withIntTimeout(CFunction.ACQUIRE_READ_BUFFER);
    private static final MethodHandle RELEASE = CFunction.RELEASE_READ_BUFFER.handle();

    private static final int CALLS_TO_COMPILE = 20_000;

    private final Soapy library;
    private final MemorySegment device;
    private final MemorySegment stream;
    private final long bytesPerSample;
    private final Arena arena = Arena.ofAuto();
    private final MemorySegment buffers = arena.allocate(C_POINTER);
    private final MemorySegment flags = arena.allocate(C_INT);
    private final MemorySegment timeNs = arena.allocate(C_LONG_LONG);
    private final MemorySegment size = arena.allocate(C_SIZE_T);

    SoapyStream(Soapy library, MemorySegment device, MemorySegment stream, int bytesPerSample) {
        this.library = library;
        this.device = device;
        this.stream = stream;
        this.bytesPerSample = bytesPerSample;
    }

    /** The samples in one of the driver's buffers or packets. */
    public long mtuSamples() throws SoapyException {
        return library.call(CFunction.GET_STREAM_MTU, device, stream).value(Long.class);
    }

    /** How many buffers the driver queues; 0 if it does not say. */
    public long queueBuffers() throws SoapyException {
        return library.call(CFunction.GET_NUM_DIRECT_ACCESS_BUFFERS, device, stream)
                .value(Long.class);
    }

    public void activate() throws SoapyException {
        int status = library.call(CFunction.ACTIVATE_STREAM, device, stream, 0, 0L, 0L)
                .value(Integer.class);
        if (status != 0) {
            throw new SoapyException(DriverLog.takeError().orElseGet(() -> library.describe(status)));
        }
    }

    /** Stops at once, whatever is still queued. */
    public void deactivate() {
        library.call(CFunction.DEACTIVATE_STREAM, device, stream, 0, 0L).unchecked();
    }

    /** Reads up to {@code count} samples to {@code into}, from its sample {@code at} on. */
    public int read(MemorySegment into, int at, int count, int timeoutUs) {
        prepare(into, at, count, 0);
        MemorySegment function = library.address(CFunction.READ_STREAM);
        try {
            return (int) READ.invokeExact(function, device, stream, buffers, (long) count, flags, timeNs, timeoutUs);
        } catch (Throwable e) {
            throw new LinkageError("cannot read a stream", e);
        }
    }

    /** One of the driver's own buffers, valid until the stream is closed. */
    @SuppressWarnings("restricted")
    public MemorySegment buffer(long index, int samples) throws SoapyException {
        library.call(CFunction.GET_DIRECT_ACCESS_BUFFER_ADDRS, device, stream, index, buffers)
                .run();
        return buffers.get(C_POINTER, 0).reinterpret(samples * bytesPerSample);
    }

    /** Takes the driver's next full {@link #buffer} and gives it straight back. Returns its index, or a code. */
    public int passBuffer() {
        return passBuffer(device, false);
    }

    /** Has {@link #passBuffer} compiled, on the library's null device, so that it holds a buffer for nanoseconds. */
    public void warmUpPassing() throws SoapyException {
        try (SoapyDevice nothing = library.open("driver=null,type=null")) {
            for (int n = 0; n < CALLS_TO_COMPILE; n++) {
                passBuffer(nothing.pointer(), n % 2 == 0);
            }
        }
    }

    /** Writes up to {@code count} samples of {@code from}, from its sample {@code at} on. */
    public int write(MemorySegment from, int at, int count, int writeFlags, long startNs, int timeoutUs) {
        prepare(from, at, count, writeFlags);
        MemorySegment function = library.address(CFunction.WRITE_STREAM);
        try {
            return (int) WRITE.invokeExact(function, device, stream, buffers, (long) count, flags, startNs, timeoutUs);
        } catch (Throwable e) {
            throw new LinkageError("cannot write a stream", e);
        }
    }

    /** The next report about what was written: an error, or 0 with END_BURST for a burst that has gone out. */
    public int readStatus(int timeoutUs) {
        flags.set(C_INT, 0, 0);
        MemorySegment function = library.address(CFunction.READ_STREAM_STATUS);
        try {
            return (int) READ_STATUS.invokeExact(function, device, stream, size, flags, timeNs, timeoutUs);
        } catch (Throwable e) {
            throw new LinkageError("cannot read a stream's status", e);
        }
    }

    /** Whether the last read or status came with this flag. */
    public boolean had(int flag) {
        return (flags.get(C_INT, 0) & flag) != 0;
    }

    /** The time of the last read's first sample, if it {@link #had} HAS_TIME. */
    public long timeNs() {
        return timeNs.get(C_LONG_LONG, 0);
    }

    @Override
    public void close() {
        // SoapyHackRF 0.3.3 frees its buffers under a running stream unless it is stopped first.
        deactivate();
        library.call(CFunction.CLOSE_STREAM, device, stream).unchecked();
    }

    private int passBuffer(MemorySegment owner, boolean releaseAnyway) {
        flags.set(C_INT, 0, 0);
        MemorySegment acquire = library.address(CFunction.ACQUIRE_READ_BUFFER);
        MemorySegment release = library.address(CFunction.RELEASE_READ_BUFFER);
        try {
            int count = (int) ACQUIRE.invokeExact(acquire, owner, stream, size, buffers, flags, timeNs, 0);
            if ((releaseAnyway ? 0 : count) < 0) {
                return count;
            }
            long index = size.get(C_SIZE_T, 0);
            RELEASE.invokeExact(release, owner, stream, index);
            return (int) index;
        } catch (Throwable e) {
            throw new LinkageError("cannot read a buffer", e);
        }
    }

    /** The flags are set before every call: UHD reads them even on receive, and SoapyHackRF never clears them. */
    private void prepare(MemorySegment samples, int at, int count, int initialFlags) {
        Objects.checkFromIndexSize(at * bytesPerSample, count * bytesPerSample, samples.byteSize());
        buffers.set(C_SIZE_T, 0, samples.address() + at * bytesPerSample);
        flags.set(C_INT, 0, initialFlags);
    }

    /** The last parameter is a C long, whose width differs between systems. */
    private static MethodHandle withIntTimeout(CFunction function) {
        MethodHandle handle = function.handle();
        return MethodHandles.explicitCastArguments(
                handle, handle.type().changeParameterType(handle.type().parameterCount() - 1, int.class));
    }
}
