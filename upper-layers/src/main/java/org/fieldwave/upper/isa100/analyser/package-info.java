/** Reads ISA100.11a off the air, with the codecs that the nodes use. */
@NullMarked
package org.fieldwave.upper.isa100.analyser;

import org.jspecify.annotations.NullMarked;
