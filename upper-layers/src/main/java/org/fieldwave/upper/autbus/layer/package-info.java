/** The AUTBUS application layer (clause 9), on a node's data link layer. Start with {@link ApplicationLayer}. */
@NullMarked
package org.fieldwave.upper.autbus.layer;

import org.jspecify.annotations.NullMarked;
