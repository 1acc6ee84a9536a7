package org.fieldwave.mac.lldn.frame;

import org.fieldwave.mac.wire.layout.Wire;

/** The commands of 4.5. The proposal lists their parameters without widths, so the layouts are our own. */
public sealed interface Command {
    CommandType type();

    /** A new device makes itself known (4.5.1). */
    record DiscoverResponse(Identity device) implements Command {
        @Override
        public CommandType type() {
            return CommandType.DISCOVER_RESPONSE;
        }
    }

    /** A device tells the configuration that it has, and so asks for a new one (4.5.2). */
    record ConfigurationResponse(Identity device, Assignment assignment) implements Command {
        @Override
        public CommandType type() {
            return CommandType.CONFIGURATION_RESPONSE;
        }
    }

    /** The gateway configures a device (4.5.3). */
    record ConfigurationRequest(@Wire(value = 8, hex = true) long eui64, Assignment assignment, Superframe superframe)
            implements Command {
        private static final int FIRST_CHANNEL = 11;
        private static final int LAST_CHANNEL = 26;

        @Override
        public CommandType type() {
            return CommandType.CONFIGURATION_REQUEST;
        }

        /** Whether a device could follow it. What comes from the air need not make sense. */
        public boolean isSound() {
            return superframe.isSound()
                    && assignment.channel() >= FIRST_CHANNEL
                    && assignment.channel() <= LAST_CHANNEL
                    && assignment.slots() > 0
                    && assignment.lastSlot() < superframe.slots();
        }
    }
}
