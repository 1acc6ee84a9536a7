/** WIA-PA's data link layer on the slot engine: beacons, contention, guaranteed and hopping slots, retries and security. */
@NullMarked
package org.fieldwave.mac.wiapa.link;

import org.jspecify.annotations.NullMarked;
