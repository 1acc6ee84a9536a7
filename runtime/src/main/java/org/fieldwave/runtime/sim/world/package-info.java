/** What a protocol builds its network in: settings, stations, time and accounts. Internal, but for RunOptions. */
@NullMarked
package org.fieldwave.runtime.sim.world;

import org.jspecify.annotations.NullMarked;
