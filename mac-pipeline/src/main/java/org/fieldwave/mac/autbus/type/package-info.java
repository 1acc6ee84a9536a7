/** The data types of clause 4, and the status codes that every AUTBUS service ends in. */
@NullMarked
package org.fieldwave.mac.autbus.type;

import org.jspecify.annotations.NullMarked;
