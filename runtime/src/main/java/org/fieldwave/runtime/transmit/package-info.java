/** What the transmitters of all modems share: their lists of frames, and their samples as a stream. */
@NullMarked
package org.fieldwave.runtime.transmit;

import org.jspecify.annotations.NullMarked;
