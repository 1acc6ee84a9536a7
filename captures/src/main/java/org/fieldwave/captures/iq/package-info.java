/** Recordings, whatever their container: what a file says of its samples, and the segments that follow from it. */
@NullMarked
package org.fieldwave.captures.iq;

import org.jspecify.annotations.NullMarked;
