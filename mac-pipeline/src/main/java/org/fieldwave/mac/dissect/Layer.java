package org.fieldwave.mac.dissect;

/** The layers under which a frame's fields are shown, lowest first. */
public enum Layer {
    LINK,
    NETWORK,
    TRANSPORT,
    APPLICATION
}
