/** The AUTBUS modem (IEC PAS 63256, clause 7): code blocks to OFDM samples and back. */
@NullMarked
package org.fieldwave.ofdm;

import org.jspecify.annotations.NullMarked;
