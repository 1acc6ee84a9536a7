package org.fieldwave.runtime.wpan;

import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.fieldwave.captures.io.ByteStream;
import org.fieldwave.captures.io.TextFile;
import org.fieldwave.captures.packets.LinkType;
import org.fieldwave.captures.packets.Packet;
import org.fieldwave.captures.packets.PacketReader;
import org.fieldwave.captures.packets.TapHeader;
import org.fieldwave.captures.packets.WpanPacket;
import org.fieldwave.runtime.transmit.FramesFile;
import org.jspecify.annotations.Nullable;

/** Frames in a file: hex lines, JSON lines, pcap or pcapng, told apart by content. */
public final class StoredFrameList implements FrameList {
    private final FramesFile file;
    private final boolean addFcs;
    private Consumer<String> warnings;

    /** With {@code addFcs}, lines of text are taken to lack their FCS. A capture says so itself. */
    public StoredFrameList(Path path, boolean addFcs, Consumer<String> warnings) throws IOException {
        file = new FramesFile(path);
        this.addFcs = addFcs;
        this.warnings = warnings;
    }

    @Override
    public String name() {
        return file.name();
    }

    @Override
    public Cursor open() throws IOException {
        Consumer<String> firstPassOnly = warnings;
        warnings = _ -> {};
        ByteStream in = file.open();
        return PacketReader.recognizes(in)
                ? new PacketCursor(new PacketReader(in, firstPassOnly), firstPassOnly)
                : new TextCursor(name(), TextFile.reader(in), addFcs);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private final class PacketCursor implements Cursor {
        private final PacketReader reader;
        private final Consumer<String> skipped;
        private final WpanPacket captured = new WpanPacket();
        private boolean warned;

        PacketCursor(PacketReader reader, Consumer<String> skipped) {
            this.reader = reader;
            this.skipped = skipped;
        }

        @Override
        public @Nullable ListedFrame next() {
            while (reader.next()) {
                Packet packet = reader.packet();
                String place = name() + ", packet " + packet.number();
                if (captured.wrap(packet)) {
                    byte[] psdu = new byte[captured.psdu().capacity()];
                    captured.psdu().getBytes(0, psdu);
                    int channel = captured.tap().channel();
                    OptionalInt known = channel == TapHeader.ABSENT ? OptionalInt.empty() : OptionalInt.of(channel);
                    return new ListedFrame(place, psdu, known, OptionalLong.of(packet.timeNs()), "");
                }
                if (!warned) {
                    warned = true;
                    skipped.accept(place + " is no 802.15.4 frame (" + LinkType.describe(packet.linkType())
                            + "); it and others like it are left out");
                }
            }
            return null;
        }

        @Override
        public void close() throws IOException {
            reader.close();
        }
    }
}
