package org.fieldwave.soapy;

/** The results and flags of stream calls. Each is {@code SOAPY_SDR_} and the same name in the headers. */
public final class StreamCodes {
    public static final int TIMEOUT = -1;
    public static final int STREAM_ERROR = -2;
    public static final int CORRUPTION = -3;
    public static final int OVERFLOW = -4;
    public static final int NOT_SUPPORTED = -5;
    public static final int TIME_ERROR = -6;
    public static final int UNDERFLOW = -7;

    public static final int END_BURST = 1 << 1;
    public static final int HAS_TIME = 1 << 2;

    private StreamCodes() {}
}
