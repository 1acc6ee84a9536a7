package org.fieldwave.dsp;

/** The user's file or setting cannot be used. The message is one line that names the cause and the mend. */
public class InputException extends RuntimeException {
    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }
}
