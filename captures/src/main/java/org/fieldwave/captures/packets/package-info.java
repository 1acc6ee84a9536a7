/** Packet captures: pcap and pcapng, and the link types that carry 802.15.4. */
@NullMarked
package org.fieldwave.captures.packets;

import org.jspecify.annotations.NullMarked;
