/**
 * The 2.4 GHz O-QPSK modem of IEEE 802.15.4: samples to PSDUs and back.
 *
 * <p>{@link org.fieldwave.oqpsk.OqpskBurst} is the transmitter. {@link org.fieldwave.oqpsk.OqpskReceiver} is the
 * receiver; read its parts in the order of the signal: {@code FrontEnd}, {@code ChannelDemodulator}, {@code
 * PreambleDetector}, {@code Acquisition}, {@code FrameTracker}, {@code FrameMerger}.
 */
@NullMarked
package org.fieldwave.oqpsk;

import org.jspecify.annotations.NullMarked;
