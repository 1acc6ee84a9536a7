/** The six data services of 8.2.2, and the priority queues in which DLPDUs wait for their channel. */
@NullMarked
package org.fieldwave.mac.autbus.data;

import org.jspecify.annotations.NullMarked;
