/** LLDN's nodes: the {@link org.fieldwave.mac.lldn.link.Device} and the gateway's {@link org.fieldwave.mac.lldn.link.Coordinator}. */
@NullMarked
package org.fieldwave.mac.lldn.link;

import org.jspecify.annotations.NullMarked;
