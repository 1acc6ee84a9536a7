package org.fieldwave.mac.lldn.link;

import org.fieldwave.mac.lldn.frame.Mode;

/** What a gateway's link layer tells the layer above. */
public interface GatewayListener {
    void onReading(Plan.Entry device, long value);

    /** The actuator has acknowledged this setpoint. */
    void onSetpointTaken(Plan.Entry device, long value);

    void onSilent(Plan.Entry device);

    /** The network has entered a mode, with so many of the planned devices present. */
    void onMode(Mode mode, int present);
}
