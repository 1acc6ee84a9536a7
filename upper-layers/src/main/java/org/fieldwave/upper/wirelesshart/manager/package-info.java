/** The network and security manager (clause 9). It plans what each node should hold, and sends it the difference. */
@NullMarked
package org.fieldwave.upper.wirelesshart.manager;

import org.jspecify.annotations.NullMarked;
