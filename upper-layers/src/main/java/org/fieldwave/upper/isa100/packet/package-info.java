/** The formats of ISA100.11a's network and transport layers and its application sublayer. */
@NullMarked
package org.fieldwave.upper.isa100.packet;

import org.jspecify.annotations.NullMarked;
