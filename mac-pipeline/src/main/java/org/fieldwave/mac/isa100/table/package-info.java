/** The rows in which a system manager configures an ISA100.11a data link layer. */
@BigEndian
@NullMarked
package org.fieldwave.mac.isa100.table;

import org.fieldwave.mac.wire.layout.BigEndian;
import org.jspecify.annotations.NullMarked;
