package org.fieldwave.soapy;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.Stream;

/** The first receive or transmit channel of a device. A driver that does not say gives empty lists and zeros. */
public final class SoapyChannel {
    /** A format, and the stored value of the converter's largest reading in it. */
    public record NativeFormat(String name, double fullScale) {}

    private static final long INDEX = 0;

    private final Soapy library;
    private final MemorySegment device;
    private final Direction direction;

    SoapyChannel(Soapy library, MemorySegment device, Direction direction) {
        this.library = library;
        this.device = device;
        this.direction = direction;
    }

    public boolean exists() throws SoapyException {
        return library.call(CFunction.GET_NUM_CHANNELS, device, direction).value(Long.class) > INDEX;
    }

    public boolean isFullDuplex() throws SoapyException {
        return call(CFunction.GET_FULL_DUPLEX).value(Boolean.class);
    }

    public List<String> antennas() throws SoapyException {
        return call(CFunction.LIST_ANTENNAS).strings();
    }

    public void setAntenna(String name) throws SoapyException {
        call(CFunction.SET_ANTENNA, name).run();
    }

    public List<String> gainStages() throws SoapyException {
        return call(CFunction.LIST_GAINS).strings();
    }

    public Range gainRangeDb() throws SoapyException {
        return call(CFunction.GET_GAIN_RANGE).range();
    }

    public Range gainRangeDb(String stage) throws SoapyException {
        return call(CFunction.GET_GAIN_ELEMENT_RANGE, stage).range();
    }

    public void setGainDb(double gainDb) throws SoapyException {
        call(CFunction.SET_GAIN, gainDb).run();
    }

    public void setGainDb(String stage, double gainDb) throws SoapyException {
        call(CFunction.SET_GAIN_ELEMENT, stage, gainDb).run();
    }

    public List<Range> frequenciesHz() throws SoapyException {
        return call(CFunction.GET_FREQUENCY_RANGE).ranges();
    }

    public double frequencyHz() throws SoapyException {
        return call(CFunction.GET_FREQUENCY).value(Double.class);
    }

    public void setFrequencyHz(double frequencyHz) throws SoapyException {
        call(CFunction.SET_FREQUENCY, frequencyHz, SoapyDevice.NO_ARGUMENTS).run();
    }

    public List<Range> ratesHz() throws SoapyException {
        return call(CFunction.GET_SAMPLE_RATE_RANGE).ranges();
    }

    public double rateHz() throws SoapyException {
        return call(CFunction.GET_SAMPLE_RATE).value(Double.class);
    }

    public void setRateHz(double rateHz) throws SoapyException {
        call(CFunction.SET_SAMPLE_RATE, rateHz).run();
    }

    public List<Range> bandwidthsHz() throws SoapyException {
        return call(CFunction.GET_BANDWIDTH_RANGE).ranges();
    }

    public void setBandwidthHz(double bandwidthHz) throws SoapyException {
        call(CFunction.SET_BANDWIDTH, bandwidthHz).run();
    }

    public List<String> formats() throws SoapyException {
        return call(CFunction.GET_STREAM_FORMATS).strings();
    }

    public NativeFormat nativeFormat() throws SoapyException {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment fullScale = arena.allocate(CTypes.C_DOUBLE);
            String name = call(CFunction.GET_NATIVE_STREAM_FORMAT, fullScale).string();
            return new NativeFormat(name, fullScale.get(CTypes.C_DOUBLE, 0));
        }
    }

    /**
     * Sets a stream up, without starting it.
     *
     * @param format such as {@code CS16}, whose samples take {@code bytesPerSample} each
     * @param arguments the driver's stream arguments, as {@code key=value,key=value}
     */
    public SoapyStream openStream(String format, int bytesPerSample, String arguments) throws SoapyException {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment channels = arena.allocateFrom(CTypes.C_SIZE_T, INDEX);
            MemorySegment kwargs =
                    library.call(CFunction.KWARGS_FROM_STRING, arguments).struct(arena);
            try {
                MemorySegment stream = library.call(
                                CFunction.SETUP_STREAM, device, direction, format, channels, 1L, kwargs)
                        .value(MemorySegment.class);
                if (stream.address() == 0) {
                    throw new SoapyException("the driver has no " + direction + " stream");
                }
                return new SoapyStream(library, device, stream, bytesPerSample);
            } finally {
                library.call(CFunction.KWARGS_CLEAR, kwargs).unchecked();
            }
        }
    }

    private Call call(CFunction function, Object... more) {
        return library.call(
                function,
                Stream.concat(Stream.of(device, direction, INDEX), Stream.of(more))
                        .toArray());
    }
}
