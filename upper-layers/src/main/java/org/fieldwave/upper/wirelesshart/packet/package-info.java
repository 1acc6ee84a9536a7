/** What carries HART commands: the network and transport layers' packets, and the frame of wired HART. */
@NullMarked
package org.fieldwave.upper.wirelesshart.packet;

import org.jspecify.annotations.NullMarked;
