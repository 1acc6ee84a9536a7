/** The messages of the AUTBUS application layer. The standard's text ends before its formats, so these are ours. */
@NullMarked
package org.fieldwave.upper.autbus.message;

import org.jspecify.annotations.NullMarked;
