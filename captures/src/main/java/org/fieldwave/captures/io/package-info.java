/** Bytes and text from files, pipes and compressed files, and bytes to files and pipes. */
@NullMarked
package org.fieldwave.captures.io;

import org.jspecify.annotations.NullMarked;
