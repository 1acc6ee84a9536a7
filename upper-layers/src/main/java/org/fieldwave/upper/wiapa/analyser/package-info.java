/** Reading WIA-PA off the air: recognition, the slot number, keys from joins, and every layer field by field. */
@NullMarked
package org.fieldwave.upper.wiapa.analyser;

import org.jspecify.annotations.NullMarked;
