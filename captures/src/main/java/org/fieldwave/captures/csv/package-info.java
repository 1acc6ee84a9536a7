/** Samples as oscilloscopes export them: rows of numbers after a preamble. */
@NullMarked
package org.fieldwave.captures.csv;

import org.jspecify.annotations.NullMarked;
