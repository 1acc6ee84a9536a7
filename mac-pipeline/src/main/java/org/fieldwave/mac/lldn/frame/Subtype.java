package org.fieldwave.mac.lldn.frame;

/** What a shortened frame is (table 1). */
public enum Subtype {
    BEACON,
    COMMAND,
    ACK,
    DATA
}
