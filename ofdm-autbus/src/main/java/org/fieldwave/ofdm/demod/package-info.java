/** From a frame's subcarriers to its code blocks: who sent where, in which mode, and what. */
@NullMarked
package org.fieldwave.ofdm.demod;

import org.jspecify.annotations.NullMarked;
