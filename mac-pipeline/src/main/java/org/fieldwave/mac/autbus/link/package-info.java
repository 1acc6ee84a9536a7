/** AUTBUS nodes: the data link layer put together, between a modem and its users. Start with {@link BusNode}. */
@NullMarked
package org.fieldwave.mac.autbus.link;

import org.jspecify.annotations.NullMarked;
