package org.fieldwave.upper.autbus.analyser;

import java.util.OptionalInt;
import org.fieldwave.dsp.autbus.BlockPlace;
import org.fieldwave.mac.autbus.frame.Dlpdu;

/**
 * A DLPDU, and the code block in which it began.
 *
 * @param dlpdu a view of a copy of its own
 * @param channel its channel, if the schedule was known
 */
public record HeardDlpdu(Dlpdu dlpdu, boolean crcOk, BlockPlace place, OptionalInt channel) {}
