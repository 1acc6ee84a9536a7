package org.fieldwave.soapy;

import static org.fieldwave.soapy.CTypes.C_BOOL;
import static org.fieldwave.soapy.CTypes.C_DOUBLE;
import static org.fieldwave.soapy.CTypes.C_INT;
import static org.fieldwave.soapy.CTypes.C_LONG;
import static org.fieldwave.soapy.CTypes.C_LONG_LONG;
import static org.fieldwave.soapy.CTypes.C_POINTER;
import static org.fieldwave.soapy.CTypes.C_SIZE_T;
import static org.fieldwave.soapy.CTypes.KWARGS;
import static org.fieldwave.soapy.CTypes.RANGE;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.invoke.MethodHandle;

/**
 * Every C function that Fieldwave calls, as jextract describes one: a symbol, a descriptor and a downcall handle. The
 * handles are not tied to an address, so no class initialiser can fail for want of the library.
 */
@SuppressWarnings("ImmutableEnumChecker") // FunctionDescriptor is immutable, but not annotated so.
enum CFunction {
    // Library and memory
    GET_ABI_VERSION("SoapySDR_getABIVersion", FunctionDescriptor.of(C_POINTER)),
    REGISTER_LOG_HANDLER("SoapySDR_registerLogHandler", FunctionDescriptor.ofVoid(C_POINTER)),
    ERR_TO_STR("SoapySDR_errToStr", FunctionDescriptor.of(C_POINTER, C_INT)),
    FREE("SoapySDR_free", FunctionDescriptor.ofVoid(C_POINTER)),
    STRINGS_CLEAR("SoapySDRStrings_clear", FunctionDescriptor.ofVoid(C_POINTER, C_SIZE_T)),
    KWARGS_FROM_STRING("SoapySDRKwargs_fromString", FunctionDescriptor.of(KWARGS, C_POINTER)),
    KWARGS_CLEAR("SoapySDRKwargs_clear", FunctionDescriptor.ofVoid(C_POINTER)),
    KWARGS_LIST_CLEAR("SoapySDRKwargsList_clear", FunctionDescriptor.ofVoid(C_POINTER, C_SIZE_T)),

    // Devices
    LAST_STATUS("SoapySDRDevice_lastStatus", FunctionDescriptor.of(C_INT)),
    LAST_ERROR("SoapySDRDevice_lastError", FunctionDescriptor.of(C_POINTER)),
    ENUMERATE_STR_ARGS("SoapySDRDevice_enumerateStrArgs", FunctionDescriptor.of(C_POINTER, C_POINTER, C_POINTER)),
    MAKE_STR_ARGS("SoapySDRDevice_makeStrArgs", FunctionDescriptor.of(C_POINTER, C_POINTER)),
    UNMAKE("SoapySDRDevice_unmake", FunctionDescriptor.of(C_INT, C_POINTER)),
    GET_DRIVER_KEY("SoapySDRDevice_getDriverKey", FunctionDescriptor.of(C_POINTER, C_POINTER)),
    GET_HARDWARE_KEY("SoapySDRDevice_getHardwareKey", FunctionDescriptor.of(C_POINTER, C_POINTER)),
    GET_NUM_CHANNELS("SoapySDRDevice_getNumChannels", FunctionDescriptor.of(C_SIZE_T, C_POINTER, C_INT)),
    GET_FULL_DUPLEX("SoapySDRDevice_getFullDuplex", FunctionDescriptor.of(C_BOOL, C_POINTER, C_INT, C_SIZE_T)),

    // Settings of a channel
    LIST_ANTENNAS(
            "SoapySDRDevice_listAntennas", FunctionDescriptor.of(C_POINTER, C_POINTER, C_INT, C_SIZE_T, C_POINTER)),
    SET_ANTENNA("SoapySDRDevice_setAntenna", FunctionDescriptor.of(C_INT, C_POINTER, C_INT, C_SIZE_T, C_POINTER)),
    LIST_GAINS("SoapySDRDevice_listGains", FunctionDescriptor.of(C_POINTER, C_POINTER, C_INT, C_SIZE_T, C_POINTER)),
    SET_GAIN("SoapySDRDevice_setGain", FunctionDescriptor.of(C_INT, C_POINTER, C_INT, C_SIZE_T, C_DOUBLE)),
    SET_GAIN_ELEMENT(
            "SoapySDRDevice_setGainElement",
            FunctionDescriptor.of(C_INT, C_POINTER, C_INT, C_SIZE_T, C_POINTER, C_DOUBLE)),
    GET_GAIN_RANGE("SoapySDRDevice_getGainRange", FunctionDescriptor.of(RANGE, C_POINTER, C_INT, C_SIZE_T)),
    GET_GAIN_ELEMENT_RANGE(
            "SoapySDRDevice_getGainElementRange", FunctionDescriptor.of(RANGE, C_POINTER, C_INT, C_SIZE_T, C_POINTER)),
    SET_FREQUENCY(
            "SoapySDRDevice_setFrequency",
            FunctionDescriptor.of(C_INT, C_POINTER, C_INT, C_SIZE_T, C_DOUBLE, C_POINTER)),
    GET_FREQUENCY("SoapySDRDevice_getFrequency", FunctionDescriptor.of(C_DOUBLE, C_POINTER, C_INT, C_SIZE_T)),
    GET_FREQUENCY_RANGE(
            "SoapySDRDevice_getFrequencyRange",
            FunctionDescriptor.of(C_POINTER, C_POINTER, C_INT, C_SIZE_T, C_POINTER)),
    SET_SAMPLE_RATE("SoapySDRDevice_setSampleRate", FunctionDescriptor.of(C_INT, C_POINTER, C_INT, C_SIZE_T, C_DOUBLE)),
    GET_SAMPLE_RATE("SoapySDRDevice_getSampleRate", FunctionDescriptor.of(C_DOUBLE, C_POINTER, C_INT, C_SIZE_T)),
    GET_SAMPLE_RATE_RANGE(
            "SoapySDRDevice_getSampleRateRange",
            FunctionDescriptor.of(C_POINTER, C_POINTER, C_INT, C_SIZE_T, C_POINTER)),
    SET_BANDWIDTH("SoapySDRDevice_setBandwidth", FunctionDescriptor.of(C_INT, C_POINTER, C_INT, C_SIZE_T, C_DOUBLE)),
    GET_BANDWIDTH_RANGE(
            "SoapySDRDevice_getBandwidthRange",
            FunctionDescriptor.of(C_POINTER, C_POINTER, C_INT, C_SIZE_T, C_POINTER)),

    // Clocks
    LIST_CLOCK_SOURCES("SoapySDRDevice_listClockSources", FunctionDescriptor.of(C_POINTER, C_POINTER, C_POINTER)),
    SET_CLOCK_SOURCE("SoapySDRDevice_setClockSource", FunctionDescriptor.of(C_INT, C_POINTER, C_POINTER)),
    LIST_TIME_SOURCES("SoapySDRDevice_listTimeSources", FunctionDescriptor.of(C_POINTER, C_POINTER, C_POINTER)),
    SET_TIME_SOURCE("SoapySDRDevice_setTimeSource", FunctionDescriptor.of(C_INT, C_POINTER, C_POINTER)),
    HAS_HARDWARE_TIME("SoapySDRDevice_hasHardwareTime", FunctionDescriptor.of(C_BOOL, C_POINTER, C_POINTER)),
    GET_HARDWARE_TIME("SoapySDRDevice_getHardwareTime", FunctionDescriptor.of(C_LONG_LONG, C_POINTER, C_POINTER)),
    SET_HARDWARE_TIME(
            "SoapySDRDevice_setHardwareTime", FunctionDescriptor.of(C_INT, C_POINTER, C_LONG_LONG, C_POINTER)),

    // Streams
    GET_STREAM_FORMATS(
            "SoapySDRDevice_getStreamFormats", FunctionDescriptor.of(C_POINTER, C_POINTER, C_INT, C_SIZE_T, C_POINTER)),
    GET_NATIVE_STREAM_FORMAT(
            "SoapySDRDevice_getNativeStreamFormat",
            FunctionDescriptor.of(C_POINTER, C_POINTER, C_INT, C_SIZE_T, C_POINTER)),
    SETUP_STREAM(
            "SoapySDRDevice_setupStream",
            FunctionDescriptor.of(C_POINTER, C_POINTER, C_INT, C_POINTER, C_POINTER, C_SIZE_T, C_POINTER)),
    CLOSE_STREAM("SoapySDRDevice_closeStream", FunctionDescriptor.of(C_INT, C_POINTER, C_POINTER)),
    GET_STREAM_MTU("SoapySDRDevice_getStreamMTU", FunctionDescriptor.of(C_SIZE_T, C_POINTER, C_POINTER)),
    ACTIVATE_STREAM(
            "SoapySDRDevice_activateStream",
            FunctionDescriptor.of(C_INT, C_POINTER, C_POINTER, C_INT, C_LONG_LONG, C_SIZE_T)),
    DEACTIVATE_STREAM(
            "SoapySDRDevice_deactivateStream", FunctionDescriptor.of(C_INT, C_POINTER, C_POINTER, C_INT, C_LONG_LONG)),
    READ_STREAM(
            "SoapySDRDevice_readStream",
            FunctionDescriptor.of(C_INT, C_POINTER, C_POINTER, C_POINTER, C_SIZE_T, C_POINTER, C_POINTER, C_LONG)),
    WRITE_STREAM(
            "SoapySDRDevice_writeStream",
            FunctionDescriptor.of(C_INT, C_POINTER, C_POINTER, C_POINTER, C_SIZE_T, C_POINTER, C_LONG_LONG, C_LONG)),
    READ_STREAM_STATUS(
            "SoapySDRDevice_readStreamStatus",
            FunctionDescriptor.of(C_INT, C_POINTER, C_POINTER, C_POINTER, C_POINTER, C_POINTER, C_LONG)),
    GET_NUM_DIRECT_ACCESS_BUFFERS(
            "SoapySDRDevice_getNumDirectAccessBuffers", FunctionDescriptor.of(C_SIZE_T, C_POINTER, C_POINTER)),
    GET_DIRECT_ACCESS_BUFFER_ADDRS(
            "SoapySDRDevice_getDirectAccessBufferAddrs",
            FunctionDescriptor.of(C_INT, C_POINTER, C_POINTER, C_SIZE_T, C_POINTER)),
    ACQUIRE_READ_BUFFER(
            "SoapySDRDevice_acquireReadBuffer",
            FunctionDescriptor.of(C_INT, C_POINTER, C_POINTER, C_POINTER, C_POINTER, C_POINTER, C_POINTER, C_LONG)),
    RELEASE_READ_BUFFER("SoapySDRDevice_releaseReadBuffer", FunctionDescriptor.ofVoid(C_POINTER, C_POINTER, C_SIZE_T));

    private final String symbol;
    private final FunctionDescriptor descriptor;

    CFunction(String symbol, FunctionDescriptor descriptor) {
        this.symbol = symbol;
        this.descriptor = descriptor;
    }

    String symbol() {
        return symbol;
    }

    FunctionDescriptor descriptor() {
        return descriptor;
    }

    /** Takes the function's address, then an allocator if it returns a struct, then its own arguments. */
    @SuppressWarnings("restricted")
    MethodHandle handle() {
        return Linker.nativeLinker().downcallHandle(descriptor);
    }
}
