/** Flags and value converters that several commands share. */
@NullMarked
package org.fieldwave.cli.options;

import org.jspecify.annotations.NullMarked;
