/** The ports between radios, files, modems and link layers. */
@NullMarked
package org.fieldwave.dsp;

import org.jspecify.annotations.NullMarked;
