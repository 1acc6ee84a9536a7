/** What a node must remember through a loss of power: keys, counters and a manager's plans. */
@NullMarked
package org.fieldwave.upper.store;

import org.jspecify.annotations.NullMarked;
