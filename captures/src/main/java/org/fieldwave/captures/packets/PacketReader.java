package org.fieldwave.captures.packets;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.fieldwave.captures.io.ByteStream;
import org.fieldwave.captures.io.Failures;
import org.fieldwave.dsp.InputException;

/**
 * Reads pcap or pcapng, one packet at a time. A file that is cut off or damaged gives the packets before the fault,
 * and a warning; damage before the first packet is an {@link InputException}.
 */
public final class PacketReader implements Closeable {
    private final ByteStream in;
    private final Consumer<String> warnings;
    private final Packet packet = new Packet();
    private final PacketParser parser;
    private boolean ended;

    public PacketReader(ByteStream in, Consumer<String> warnings) throws IOException {
        if (!recognizes(in)) {
            throw new InputException(in.name() + " is neither pcap nor pcapng; save it as pcapng in Wireshark");
        }
        this.in = in;
        this.warnings = warnings;
        parser = magicOf(in.peek(Integer.BYTES)) == Pcapng.SECTION_HEADER ? new PcapngParser(in) : new PcapParser(in);
    }

    /** Whether the stream starts like pcap or pcapng. Consumes nothing. */
    public static boolean recognizes(ByteStream in) throws IOException {
        return recognizes(in.peek(Integer.BYTES));
    }

    public static boolean recognizes(byte[] start) {
        int magic = magicOf(start);
        return magic == Pcapng.SECTION_HEADER || PcapParser.isMagic(magic);
    }

    /** Moves to the next packet; false once there is none. */
    public boolean next() {
        try {
            ended = ended || !parser.next(packet);
        } catch (PacketParser.Fault fault) {
            ended = true;
            String problem = in.name() + " " + fault.getMessage();
            if (packet.number() == 0 && !fault.followsWholeHeader()) {
                throw new InputException(problem + "; copy or capture it again");
            }
            warnings.accept(problem + "; the " + packet.number() + " packets before that were read");
        } catch (IOException e) {
            throw Failures.unreadable(in.name(), e);
        }
        return !ended;
    }

    public Packet packet() {
        return packet;
    }

    /** How many bytes of the capture have been read. */
    public long position() {
        return in.position();
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private static int magicOf(byte[] start) {
        return start.length < Integer.BYTES ? 0 : ByteBuffer.wrap(start).getInt();
    }
}
