/** LLDN's shortened frames and its superframe. Clause numbers are those of the proposal to IEEE 802.15.4e. */
@NullMarked
package org.fieldwave.mac.lldn.frame;

import org.jspecify.annotations.NullMarked;
