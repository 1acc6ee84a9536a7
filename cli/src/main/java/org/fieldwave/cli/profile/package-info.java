/** The profile command. */
@NullMarked
package org.fieldwave.cli.profile;

import org.jspecify.annotations.NullMarked;
