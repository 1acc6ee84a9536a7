/** Runs a modem over recordings, packet captures and radios, and hands what it finds to outputs. */
@NullMarked
package org.fieldwave.runtime.receive;

import org.jspecify.annotations.NullMarked;
