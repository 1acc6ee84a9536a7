/** From code blocks to constellation points and back (IEC PAS 63256, 7.7.2.3 to 7.7.2.6). */
@NullMarked
package org.fieldwave.ofdm.code;

import org.jspecify.annotations.NullMarked;
