package org.fieldwave.mac.dissect;

/** The protocols that frames can be dissected as. */
public enum Protocol {
    /** The plain 802.15.4 MAC, under Zigbee, Thread and the like. */
    IEEE802154,
    WIRELESSHART,
    ISA100,
    WIAPA,
    LLDN,
    AUTBUS
}
