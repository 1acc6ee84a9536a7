/** The frames of WIA-PA's link layer, for nodes and analyser alike. Clause numbers are those of IEC/PAS 62601. */
@NullMarked
package org.fieldwave.mac.wiapa.frame;

import org.jspecify.annotations.NullMarked;
