/** The frames of the ISA100.11a data link layer, as nodes and the analyser read and write them. */
@NullMarked
package org.fieldwave.mac.isa100.frame;

import org.jspecify.annotations.NullMarked;
