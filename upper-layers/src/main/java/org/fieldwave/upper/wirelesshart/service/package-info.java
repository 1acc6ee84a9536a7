/** What field devices, adapters and gateways share in answering HART commands. Clauses are those of HCF_SPEC-290. */
@NullMarked
package org.fieldwave.upper.wirelesshart.service;

import org.jspecify.annotations.NullMarked;
