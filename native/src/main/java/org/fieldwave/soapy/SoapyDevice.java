package org.fieldwave.soapy;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.List;

/** An open device. Close its streams first, and use nothing of it afterwards. */
public final class SoapyDevice implements AutoCloseable {
    private static final MethodHandle GET_TIME = CFunction.GET_HARDWARE_TIME.handle();
    private static final MethodHandle SET_TIME = CFunction.SET_HARDWARE_TIME.handle();
    private static final MethodHandle SET_FREQUENCY = CFunction.SET_FREQUENCY.handle();

    private static final MemorySegment MAIN_CLOCK = Arena.global().allocateFrom("");
    /** Spelt any other way, UHD sets the device's clock instead. */
    private static final MemorySegment COMMAND_TIME = Arena.global().allocateFrom("CMD");

    static final MemorySegment NO_ARGUMENTS = Arena.global().allocate(CTypes.KWARGS);

    private final Soapy library;
    private final MemorySegment device;

    SoapyDevice(Soapy library, MemorySegment device) {
        this.library = library;
        this.device = device;
    }

    public String driver() throws SoapyException {
        return library.call(CFunction.GET_DRIVER_KEY, device).string();
    }

    public String hardware() throws SoapyException {
        return library.call(CFunction.GET_HARDWARE_KEY, device).string();
    }

    /** The first channel of a direction, whether or not the device has one. */
    public SoapyChannel channel(Direction direction) {
        return new SoapyChannel(library, device, direction);
    }

    public List<String> clockSources() throws SoapyException {
        return library.call(CFunction.LIST_CLOCK_SOURCES, device).strings();
    }

    public void setClockSource(String source) throws SoapyException {
        library.call(CFunction.SET_CLOCK_SOURCE, device, source).run();
    }

    public List<String> timeSources() throws SoapyException {
        return library.call(CFunction.LIST_TIME_SOURCES, device).strings();
    }

    public void setTimeSource(String source) throws SoapyException {
        library.call(CFunction.SET_TIME_SOURCE, device, source).run();
    }

    public boolean hasClock() throws SoapyException {
        return library.call(CFunction.HAS_HARDWARE_TIME, device, MAIN_CLOCK).value(Boolean.class);
    }

    /** The device's clock. Allocates nothing. */
    public long timeNs() {
        try {
            return (long) GET_TIME.invokeExact(library.address(CFunction.GET_HARDWARE_TIME), device, MAIN_CLOCK);
        } catch (Throwable e) {
            throw new LinkageError("cannot read the clock", e);
        }
    }

    /** Queues a retune for a time on the device's clock, and says whether the driver took it. Allocates nothing. */
    public boolean retuneAt(Direction direction, double frequencyHz, long timeNs) {
        MemorySegment setTime = library.address(CFunction.SET_HARDWARE_TIME);
        MemorySegment setFrequency = library.address(CFunction.SET_FREQUENCY);
        try {
            int status = (int) SET_TIME.invokeExact(setTime, device, timeNs, COMMAND_TIME);
            if (status == 0) {
                status = (int) SET_FREQUENCY.invokeExact(
                        setFrequency, device, direction.code(), 0L, frequencyHz, NO_ARGUMENTS);
            }
            int cleared = (int) SET_TIME.invokeExact(setTime, device, 0L, COMMAND_TIME);
            return status == 0 && cleared == 0;
        } catch (Throwable e) {
            throw new LinkageError("cannot retune", e);
        }
    }

    MemorySegment pointer() {
        return device;
    }

    /** A driver's complaint is ignored: it is how an unplugged device closes. */
    @Override
    public void close() {
        library.call(CFunction.UNMAKE, device).unchecked();
    }
}
