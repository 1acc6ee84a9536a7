/** The management information of clause 6, by index, and the error counters of 8.3.4. */
@NullMarked
package org.fieldwave.mac.autbus.table;

import org.jspecify.annotations.NullMarked;
