/** A gateway's host side (HCF_SPEC-290 clause 8): its cache, its notifications, its own commands and pass-through. */
@NullMarked
package org.fieldwave.upper.wirelesshart.host;

import org.jspecify.annotations.NullMarked;
