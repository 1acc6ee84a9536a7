/** WAV and RF64 recordings, with the auxi chunk of SDR programs. */
@NullMarked
package org.fieldwave.captures.wav;

import org.jspecify.annotations.NullMarked;
