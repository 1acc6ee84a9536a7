package org.fieldwave.cli.options;

/** The modems that {@code --phy} chooses from. */
public enum Phy {
    OQPSK,
    AUTBUS
}
