/** Loop-free, redundant routes through a mesh, for any protocol's manager. */
@NullMarked
package org.fieldwave.upper.routing;

import org.jspecify.annotations.NullMarked;
