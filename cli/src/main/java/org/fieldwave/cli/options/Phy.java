package org.fieldwave.cli.options;

/** The modems that {@code --phy} chooses from. */
public enum Phy {
    OQPSK("O-QPSK"),
    AUTBUS("AUTBUS");

    private final String title;

    Phy(String title) {
        this.title = title;
    }

    String title() {
        return title;
    }
}
