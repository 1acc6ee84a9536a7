package org.fieldwave.mac.dissect;

/** How sure an analyser is that a frame belongs to its protocol, weakest first. */
public enum Match {
    /** It cannot be read as this protocol. */
    NONE,
    /** It can be read so, but as likely belongs to another: chosen only if the user names the protocol. */
    POSSIBLE,
    /** A well-formed frame of a general carrier, with no sign of what it carries. */
    GENERIC,
    /** Its form is peculiar to this protocol, or it belongs to a network already recognised. */
    LIKELY,
    /** An integrity code or the like proves it. */
    CERTAIN
}
