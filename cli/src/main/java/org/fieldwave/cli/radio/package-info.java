/** The commands that use a radio, and the Wireshark extcap. */
@NullMarked
package org.fieldwave.cli.radio;

import org.jspecify.annotations.NullMarked;
