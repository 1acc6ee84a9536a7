/** The commands that turn samples into frames, and the flags and table that they share. */
@NullMarked
package org.fieldwave.cli.receive;

import org.jspecify.annotations.NullMarked;
