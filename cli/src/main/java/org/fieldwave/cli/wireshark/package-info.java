/** The command that sets Wireshark up. */
@NullMarked
package org.fieldwave.cli.wireshark;

import org.jspecify.annotations.NullMarked;
