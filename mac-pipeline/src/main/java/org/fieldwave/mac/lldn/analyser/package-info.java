/** Reads LLDN networks off the air. */
@NullMarked
package org.fieldwave.mac.lldn.analyser;

import org.jspecify.annotations.NullMarked;
