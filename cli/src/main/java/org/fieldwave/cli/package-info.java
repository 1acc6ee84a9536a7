/** The entry point of the fieldwave command, and its list of subcommands. */
@NullMarked
package org.fieldwave.cli;

import org.jspecify.annotations.NullMarked;
