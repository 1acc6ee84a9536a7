package org.fieldwave.mac.isa100.table;

import org.fieldwave.mac.wire.layout.Wire;

/**
 * A router that was heard.
 *
 * @param attenuationDb its level, in dB below a milliwatt
 */
public record Candidate(@Wire(value = 2, hex = true) int address, int attenuationDb) {}
