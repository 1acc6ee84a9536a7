package org.fieldwave.runtime.receive;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import org.fieldwave.captures.iq.Annotation;
import org.fieldwave.captures.packets.PcapngWriter;

/**
 * One thing received, such as a frame or a code block, in each form that an output may ask for. It is a reused view,
 * valid only during the call that hands it over, and makes no form until asked.
 */
public interface Reception {
    /** Whether its own check sequence holds. */
    boolean checkOk();

    /** Its first sample, at the input's rate. Has no meaning in a packet capture. */
    long startSample();

    /** Its start on the modem's clock, which is 0 at sample 0; {@link Origin} turns this into other times. */
    long startNs();

    /** Writes the fields that follow {@code phy}, {@code file}, {@code sample} and {@code time}. */
    void writeJson(JsonGenerator json) throws IOException;

    /** Its text under each of {@link Decoder#columns()}. */
    List<String> cells();

    /** Writes it as one packet of {@link Decoder#linkType()}. Allocates nothing that grows with the input. */
    void writePacket(PcapngWriter pcapng, int interfaceId, long unixNs) throws IOException;

    /** Where it lies in time and frequency. */
    Annotation annotation();
}
