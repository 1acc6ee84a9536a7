package org.fieldwave.mac.dissect;

/** What became of a secured layer's message integrity code. */
public enum Mic {
    OK,
    BAD,
    /** It could not be checked: the key, or a part of the nonce, is not known. */
    NO_KEY;

    /** The name of the field that holds it. */
    public static final String FIELD = "mic";
}
