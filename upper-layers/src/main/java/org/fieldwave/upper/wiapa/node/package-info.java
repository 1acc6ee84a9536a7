/** WIA-PA's devices: joining and leaving, cluster members, cluster heads and their redundant twins. */
@NullMarked
package org.fieldwave.upper.wiapa.node;

import org.jspecify.annotations.NullMarked;
