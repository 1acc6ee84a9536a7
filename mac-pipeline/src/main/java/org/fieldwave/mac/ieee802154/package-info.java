/** The IEEE 802.15.4 MAC frame, editions 2003, 2006 and 2015. Clause numbers are those of 2015 unless a year is given. */
@NullMarked
package org.fieldwave.mac.ieee802154;

import org.jspecify.annotations.NullMarked;
