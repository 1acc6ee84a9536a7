/** HART commands: one table of their layouts, by which they are parsed, emitted and shown. */
@NullMarked
package org.fieldwave.upper.wirelesshart.command;

import org.jspecify.annotations.NullMarked;
