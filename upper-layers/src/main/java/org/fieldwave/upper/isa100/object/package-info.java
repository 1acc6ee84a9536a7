/** The objects of ISA100.11a nodes: their attributes, methods and alerts, and the layouts of their values. */
@BigEndian
@NullMarked
package org.fieldwave.upper.isa100.object;

import org.fieldwave.mac.wire.layout.BigEndian;
import org.jspecify.annotations.NullMarked;
