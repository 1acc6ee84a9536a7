package org.fieldwave.runtime.output;

import java.io.IOException;
import java.nio.file.Path;
import org.fieldwave.captures.packets.PcapngWriter;
import org.fieldwave.runtime.receive.Origin;
import org.fieldwave.runtime.receive.Reception;
import org.fieldwave.runtime.receive.ReceptionSink;
import org.jspecify.annotations.Nullable;

/** A pcapng file with an interface for each input, so that Wireshark shows where a packet came from. */
public final class PcapngOutput implements ReceptionSink {
    private final PcapngWriter writer;
    private final int linkType;
    private @Nullable String interfaceName;
    private int interfaceId;

    private PcapngOutput(PcapngWriter writer, int linkType) {
        this.writer = writer;
        this.linkType = linkType;
    }

    /** Writes to a file, a named pipe, or standard output for {@code -}. */
    public static PcapngOutput create(Path path, int linkType) throws IOException {
        return new PcapngOutput(PcapngWriter.create(path), linkType);
    }

    @Override
    public void begin(Origin origin) throws IOException {
        if (!origin.name().equals(interfaceName)) {
            interfaceName = origin.name();
            interfaceId = writer.addInterface(linkType, origin.name());
        }
    }

    @Override
    public void accept(Origin origin, Reception reception) throws IOException {
        reception.writePacket(writer, interfaceId, origin.unixNs(reception));
    }

    @Override
    public void flush() throws IOException {
        writer.flush();
    }

    @Override
    public void close() throws IOException {
        try (writer) {
            if (interfaceName == null) {
                // libpcap refuses a file that has no interface.
                writer.addInterface(linkType, "none");
            }
        }
    }
}
