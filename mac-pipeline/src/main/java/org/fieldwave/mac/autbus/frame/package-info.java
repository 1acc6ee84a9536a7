/** AUTBUS DLPDUs (8.3.2): their fields, their packing into code blocks, and fragments. */
@NullMarked
package org.fieldwave.mac.autbus.frame;

import org.jspecify.annotations.NullMarked;
