/** Reads an AUTBUS as a listener that takes no part: DLPDUs out of code blocks, and their fields. */
@NullMarked
package org.fieldwave.upper.autbus.analyser;

import org.jspecify.annotations.NullMarked;
