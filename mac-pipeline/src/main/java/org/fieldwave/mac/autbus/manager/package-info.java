/** What only the management node does: admission, allocation, supervision and the downlink subframe. */
@NullMarked
package org.fieldwave.mac.autbus.manager;

import org.jspecify.annotations.NullMarked;
