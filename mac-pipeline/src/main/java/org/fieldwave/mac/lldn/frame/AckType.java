package org.fieldwave.mac.lldn.frame;

/** What an acknowledgement is for (table 3). Only the 2012 standard sends a group acknowledgement by itself. */
public enum AckType {
    DISCOVER_RESPONSE,
    CONFIGURATION_REQUEST,
    DATA,
    GROUP
}
