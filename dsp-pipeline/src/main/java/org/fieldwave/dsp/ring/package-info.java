/** The ring that carries sample blocks through a chain of stages, on any number of threads. */
@NullMarked
package org.fieldwave.dsp.ring;

import org.jspecify.annotations.NullMarked;
