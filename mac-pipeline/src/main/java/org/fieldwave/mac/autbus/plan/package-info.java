/** Who sends when on an AUTBUS: the configuration, the channels, and what a listener learns of them. */
@NullMarked
package org.fieldwave.mac.autbus.plan;

import org.jspecify.annotations.NullMarked;
