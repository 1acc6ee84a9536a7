package org.fieldwave.soapy;

import java.io.IOException;

/** The library cannot be used, or a driver refused a call. The message is one line. */
public final class SoapyException extends IOException {
    SoapyException(String message) {
        super(DriverLog.oneLine(message));
    }
}
