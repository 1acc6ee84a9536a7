/** The way in and out for files: tells what an input is, and picks the container of an output. */
@NullMarked
package org.fieldwave.captures;

import org.jspecify.annotations.NullMarked;
