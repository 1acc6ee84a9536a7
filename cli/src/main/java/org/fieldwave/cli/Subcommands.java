package org.fieldwave.cli;

import java.util.List;

/** Every subcommand, in the order of the help. */
final class Subcommands {
    /** Each has a public constructor that takes a {@code Terminal}, or nothing. */
    static final List<Class<?>> ALL = List.of(
            // One a line.
            );

    private Subcommands() {}
}
