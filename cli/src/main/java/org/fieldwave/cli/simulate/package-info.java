/** The commands that run whole networks from a scenario. */
@NullMarked
package org.fieldwave.cli.simulate;

import org.jspecify.annotations.NullMarked;
