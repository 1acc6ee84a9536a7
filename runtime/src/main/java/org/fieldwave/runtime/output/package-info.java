/** Writes what a receiver finds: JSON lines, pcapng, annotations, samples and a summary. */
@NullMarked
package org.fieldwave.runtime.output;

import org.jspecify.annotations.NullMarked;
