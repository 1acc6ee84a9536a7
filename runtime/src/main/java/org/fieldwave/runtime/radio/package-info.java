/** Receive chains and recordings on a live radio. */
@NullMarked
package org.fieldwave.runtime.radio;

import org.jspecify.annotations.NullMarked;
