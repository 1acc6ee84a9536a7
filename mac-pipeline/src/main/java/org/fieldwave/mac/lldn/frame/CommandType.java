package org.fieldwave.mac.lldn.frame;

/** The commands of table 4, and the last three, which the 2012 standard added. */
public enum CommandType {
    DISCOVER_RESPONSE,
    CONFIGURATION_RESPONSE,
    CONFIGURATION_REQUEST,
    CTS_SHARED_GROUP,
    RTS,
    CTS
}
