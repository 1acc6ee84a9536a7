/** Telling what received frames mean. */
@NullMarked
package org.fieldwave.runtime.analysis;

import org.jspecify.annotations.NullMarked;
