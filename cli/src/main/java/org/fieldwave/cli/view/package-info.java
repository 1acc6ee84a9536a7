/** The view in the browser: one page, saved as a file or served while a command runs. */
@NullMarked
package org.fieldwave.cli.view;

import org.jspecify.annotations.NullMarked;
