/** What a command has of its process: the standard streams, Ctrl-C, and a progress bar. */
@NullMarked
package org.fieldwave.cli.terminal;

import org.jspecify.annotations.NullMarked;
