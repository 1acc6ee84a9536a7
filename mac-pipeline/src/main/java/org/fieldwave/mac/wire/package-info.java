/** Reading and writing the integers and octet strings that every protocol's frames are made of. */
@NullMarked
package org.fieldwave.mac.wire;

import org.jspecify.annotations.NullMarked;
