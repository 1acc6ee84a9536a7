package org.fieldwave.runtime.tap;

import java.io.Closeable;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.fieldwave.dsp.InputException;

/**
 * A virtual Ethernet interface, by the kernel's tun driver. It exists until it is closed, unless it was made beforehand,
 * and may be moved to another network namespace meanwhile. One thread uses it, and nothing blocks.
 */
@SuppressWarnings("restricted")
public final class TapDevice implements Closeable {
    /** What the kernel allows, less the characters that shells and its own name patterns treat specially. */
    public static final Pattern NAME = Pattern.compile("\\p{Alnum}[\\p{Alnum}_.-]{0,14}");

    private static final int O_RDWR = 2;
    private static final int O_NONBLOCK = 0x800;
    private static final int O_CLOEXEC = 0x80000;
    private static final long TUNSETIFF = 0x400454CAL;
    private static final short IFF_TAP = 0x0002;
    private static final short IFF_NO_PI = 0x1000;
    private static final int IFREQ_BYTES = 40;
    private static final int IFREQ_FLAGS_OFFSET = 16;
    private static final int EPERM = 1;
    private static final int ENOENT = 2;
    private static final int EACCES = 13;
    private static final int EBUSY = 16;
    private static final int MAX_FRAME_OCTETS = 1 << 16;

    private final Arena arena = Arena.ofShared();
    private final MemorySegment frame = arena.allocate(MAX_FRAME_OCTETS);
    private final MemorySegment state = arena.allocate(Linker.Option.captureStateLayout());
    private final MethodHandle read = function(
            "read", ValueLayout.JAVA_LONG, -1, ValueLayout.JAVA_INT, ValueLayout.ADDRESS, ValueLayout.JAVA_LONG);
    private final MethodHandle write = function(
            "write", ValueLayout.JAVA_LONG, -1, ValueLayout.JAVA_INT, ValueLayout.ADDRESS, ValueLayout.JAVA_LONG);
    private int descriptor = -1;

    private TapDevice() {}

    /** Throws {@link InputException}, with the mend, if the system refuses. */
    public static TapDevice open(String name) {
        if (!System.getProperty("os.name").equals("Linux")) {
            throw new InputException("a TAP device needs Linux; leave out the key 'tap'");
        }
        if (!NAME.matcher(name).matches()) {
            throw new InputException("'" + name + "' cannot name a network interface; use up to 15 letters and digits");
        }
        TapDevice device = new TapDevice();
        if (!device.attach(name)) {
            int errno = device.errno();
            device.close();
            throw new InputException("cannot open the TAP device " + name + ": "
                    + switch (errno) {
                        case EPERM, EACCES ->
                            "not permitted; run as root or under 'unshare -rn', or make it first with 'sudo ip tuntap add "
                                    + name + " mode tap user $USER'";
                        case ENOENT ->
                            "there is no /dev/net/tun; load the tun module, or pass that device into the container";
                        case EBUSY -> "another program is using it";
                        default -> "error " + errno + "; is there another kind of interface of that name?";
                    });
        }
        return device;
    }

    /** The next frame that the machine has sent, if there is one. */
    public Optional<byte[]> poll() {
        long length = call(read, descriptor, frame, frame.byteSize());
        return length > 0 ? Optional.of(frame.asSlice(0, length).toArray(ValueLayout.JAVA_BYTE)) : Optional.empty();
    }

    /** Hands the machine a frame. An interface that is down drops it. */
    public void send(byte[] octets) {
        MemorySegment.copy(octets, 0, frame, ValueLayout.JAVA_BYTE, 0, octets.length);
        call(write, descriptor, frame, (long) octets.length);
    }

    @Override
    public void close() {
        if (descriptor >= 0) {
            call(function("close", ValueLayout.JAVA_INT, -1, ValueLayout.JAVA_INT), descriptor);
        }
        arena.close();
    }

    private boolean attach(String name) {
        MethodHandle open = function("open", ValueLayout.JAVA_INT, 2, ValueLayout.ADDRESS, ValueLayout.JAVA_INT);
        MethodHandle ioctl = function(
                "ioctl", ValueLayout.JAVA_INT, 2, ValueLayout.JAVA_INT, ValueLayout.JAVA_LONG, ValueLayout.ADDRESS);
        MemorySegment request = arena.allocate(IFREQ_BYTES, Long.BYTES);
        request.setString(0, name);
        request.set(ValueLayout.JAVA_SHORT, IFREQ_FLAGS_OFFSET, (short) (IFF_TAP | IFF_NO_PI));
        descriptor = (int) call(open, arena.allocateFrom("/dev/net/tun"), O_RDWR | O_NONBLOCK | O_CLOEXEC);
        return descriptor >= 0 && call(ioctl, descriptor, TUNSETIFF, request) == 0;
    }

    private int errno() {
        return state.get(
                ValueLayout.JAVA_INT,
                Linker.Option.captureStateLayout().byteOffset(MemoryLayout.PathElement.groupElement("errno")));
    }

    /** A function of the C library; {@code variadicFrom} is the index of its first variadic argument, or -1. */
    private MethodHandle function(String name, ValueLayout result, int variadicFrom, ValueLayout... arguments) {
        List<Linker.Option> options = new ArrayList<>(List.of(Linker.Option.captureCallState("errno")));
        if (variadicFrom >= 0) {
            options.add(Linker.Option.firstVariadicArg(variadicFrom));
        }
        Linker linker = Linker.nativeLinker();
        return linker.downcallHandle(
                        linker.defaultLookup().findOrThrow(name),
                        FunctionDescriptor.of(result, arguments),
                        options.toArray(Linker.Option[]::new))
                .bindTo(state);
    }

    private static long call(MethodHandle function, Object... arguments) {
        try {
            return ((Number) function.invokeWithArguments(arguments)).longValue();
        } catch (Throwable e) {
            throw new IllegalStateException("a call into the C library failed", e);
        }
    }
}
