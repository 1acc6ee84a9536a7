/** The ports of a node. A protocol owns no thread, clock or device: it is given these, and called back. */
@NullMarked
package org.fieldwave.mac.node;

import org.jspecify.annotations.NullMarked;
