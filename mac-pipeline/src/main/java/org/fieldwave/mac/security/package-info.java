/** What the protocols' security shares: keys, CCM* and the refusal of replays. */
@NullMarked
package org.fieldwave.mac.security;

import org.jspecify.annotations.NullMarked;
