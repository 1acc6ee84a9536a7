/** ISA100.11a nodes with a radio: field devices, routing or not, and backbone routers. */
@NullMarked
package org.fieldwave.upper.isa100.node;

import org.jspecify.annotations.NullMarked;
