/** The applications of field devices (HCF_SPEC-290 clause 6), adapters (7) and handhelds (10). */
@NullMarked
package org.fieldwave.upper.wirelesshart.device;

import org.jspecify.annotations.NullMarked;
