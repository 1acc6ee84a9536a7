package org.fieldwave.upper.isa100.object;

import java.util.List;
import org.fieldwave.mac.isa100.table.Candidate;
import org.fieldwave.mac.isa100.table.Row;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.mac.wire.layout.Wire;

/** The values of attributes and alerts, other than the link layer's rows. */
public final class Values {
    private Values() {}

    /** A value whose field {@code key} is shown only on request. */
    public interface HoldsKey {
        Bytes key();

        default Key toKey() {
            return Key.of(key().toArray());
        }
    }

    public record CandidateList(List<Candidate> candidates) {}

    public record LostNeighbor(@Wire(value = 2, hex = true) int address) {}

    /** The key for traffic with the gateway. */
    public record SessionRow(
            @Wire(value = 2, hex = true) int peer,
            @Wire(value = 8, hex = true) long eui64,
            @Wire(Key.OCTETS) Bytes key) implements Row, HoldsKey {

        @Override
        public int index() {
            return peer;
        }

        @Override
        public String toString() {
            return "session with " + peer;
        }
    }

    /** Leave to publish: the slots for it are there. */
    public record ContractRow(
            @Wire(2) int id,
            @Wire(value = 2, hex = true) int peer,
            @Wire(4) long periodMs) implements Row {
        @Override
        public int index() {
            return id;
        }
    }

    public record Description(String unit, boolean takesSetpoint) {}

    public record Setpoint(float value) {}

    /** A number with a status, whose top bit says that it is good. */
    public record Reading(@Wire(value = 1, hex = true) int status, float value) {
        private static final int GOOD = 0x80;

        public static Reading of(double value) {
            return new Reading(Float.isFinite((float) value) ? GOOD : 0, (float) value);
        }

        public boolean isGood() {
            return (status & GOOD) != 0;
        }
    }

    /** The measurement and then, once a setpoint has been written, that. */
    public record Publication(
            int contentVersion, @Wire(Wire.REST) List<Reading> readings) {
        public static final int VERSION = 1;
    }
}
