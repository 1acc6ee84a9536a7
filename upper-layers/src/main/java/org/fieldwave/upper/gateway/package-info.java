/** What every protocol's gateway offers a host: current values, and a way to write setpoints. */
@NullMarked
package org.fieldwave.upper.gateway;

import org.jspecify.annotations.NullMarked;
