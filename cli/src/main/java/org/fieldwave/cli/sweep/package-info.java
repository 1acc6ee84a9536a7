/** The sweep command. */
@NullMarked
package org.fieldwave.cli.sweep;

import org.jspecify.annotations.NullMarked;
