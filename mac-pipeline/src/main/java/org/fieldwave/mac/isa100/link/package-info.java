/** The ISA100.11a data link layer of a node, on the slot engine. */
@NullMarked
package org.fieldwave.mac.isa100.link;

import org.jspecify.annotations.NullMarked;
