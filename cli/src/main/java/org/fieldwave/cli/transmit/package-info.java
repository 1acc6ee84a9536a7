/** The commands that turn frames into samples, and the flags that they share. */
@NullMarked
package org.fieldwave.cli.transmit;

import org.jspecify.annotations.NullMarked;
