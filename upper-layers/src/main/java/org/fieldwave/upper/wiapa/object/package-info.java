/** What a WIA-PA device lets others read and write: its management information base, analog objects and firmware. */
@NullMarked
package org.fieldwave.upper.wiapa.object;

import org.jspecify.annotations.NullMarked;
