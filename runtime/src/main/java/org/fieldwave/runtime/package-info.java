/** The library's face: a Receiver turns files into frames, and a Transmitter frames into files. */
@NullMarked
package org.fieldwave.runtime;

import org.jspecify.annotations.NullMarked;
