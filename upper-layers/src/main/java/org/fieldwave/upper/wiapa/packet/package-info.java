/** WIA-PA's network packets and application frames, for nodes and analyser alike. Clause numbers are those of IEC/PAS 62601. */
@NullMarked
package org.fieldwave.upper.wiapa.packet;

import org.jspecify.annotations.NullMarked;
