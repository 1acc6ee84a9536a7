package org.fieldwave.mac.lldn.link;

import org.fieldwave.mac.lldn.frame.Assignment;
import org.fieldwave.mac.lldn.frame.Command;
import org.fieldwave.mac.lldn.frame.Superframe;

/** What the gateway knows of a planned device. */
final class Member {
    static final long NO_SETPOINT = -1;

    final Plan.Entry entry;
    final Command.ConfigurationRequest configuration;

    /** Since discovery last began. */
    boolean discovered;

    /** Whether it has acknowledged its configuration or used its slot, and has not fallen silent since. */
    boolean present;

    int silentSuperframes;

    /** The latest, until it is acknowledged. */
    long setpoint = NO_SETPOINT;

    /** What the last downlink superframe carried. */
    long sentSetpoint = NO_SETPOINT;

    Member(Plan.Entry entry, Superframe superframe) {
        this.entry = entry;
        configuration = new Command.ConfigurationRequest(entry.identity().eui64(), entry.assignment(), superframe);
    }

    Assignment assignment() {
        return entry.assignment();
    }

    int valueOctets() {
        return entry.identity().valueOctets();
    }
}
