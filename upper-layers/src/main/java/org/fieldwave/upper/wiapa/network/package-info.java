/** WIA-PA's network layer and application sub-layer: static routes, lifetime, fragments, and requests that get answers. */
@NullMarked
package org.fieldwave.upper.wiapa.network;

import org.jspecify.annotations.NullMarked;
