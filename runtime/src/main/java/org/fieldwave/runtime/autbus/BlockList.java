package org.fieldwave.runtime.autbus;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.captures.io.ByteStream;
import org.fieldwave.captures.io.Failures;
import org.fieldwave.captures.io.TextFile;
import org.fieldwave.captures.packets.LinkType;
import org.fieldwave.captures.packets.PacketReader;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.runtime.transmit.FramesFile;
import org.fieldwave.runtime.transmit.HexLine;
import org.fieldwave.runtime.transmit.JsonLine;
import org.jspecify.annotations.Nullable;

/** One reading of a file of code blocks or DLPDUs: hex lines, JSON lines or a capture. Those that failed their CRC are skipped. */
final class BlockList implements Closeable {
    private static final long LAST_FRAME = (1L << 44) - 1;

    private final String name;
    private final @Nullable PacketReader packets;
    private final @Nullable BufferedReader lines;
    private final ByteStream in;
    private final PackedDlpdus dlpdus;
    private @Nullable ListedBlock afterDlpdus;
    private long lineNumber;
    private long skipped;

    BlockList(FramesFile file, Optional<WorkingMode> mode, Consumer<String> warnings) throws IOException {
        dlpdus = new PackedDlpdus(mode.orElse(FramePlanner.DEFAULT_MODE));
        name = file.name();
        in = file.open();
        packets = PacketReader.recognizes(in) ? new PacketReader(in, warnings) : null;
        lines = packets == null ? TextFile.reader(in) : null;
    }

    @Nullable
    ListedBlock next() throws IOException {
        if (afterDlpdus == null && !dlpdus.fillsBlock()) {
            afterDlpdus = packets != null ? nextPacket(packets) : nextLine(Objects.requireNonNull(lines));
        }
        ListedBlock block = dlpdus.take();
        if (block == null) {
            block = afterDlpdus;
            afterDlpdus = null;
        }
        return block;
    }

    /** How many blocks so far had failed their CRC. */
    long skipped() {
        return skipped;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private @Nullable ListedBlock nextPacket(PacketReader reader) {
        CodeBlock block = new CodeBlock();
        while (!dlpdus.fillsBlock() && reader.next()) {
            String source = name + ", packet " + reader.packet().number();
            DirectBuffer data = reader.packet().data();
            if (reader.packet().linkType() == DlpduDecoder.LINK_TYPE) {
                addDlpdu(source, Octets.copy(data, 0, data.capacity()));
                continue;
            }
            if (!CodeBlockPacket.read(reader.packet(), block) || block.frame() < 0 || block.frame() > LAST_FRAME) {
                throw new InputException(source + " is no AUTBUS code block ("
                        + LinkType.describe(reader.packet().linkType()) + "); write captures with decode --blocks");
            }
            if (block.crcOk()) {
                OptionalInt index = OptionalInt.of(block.index());
                var place = new ListedBlock.Place(block.frame(), block.symbol(), block.band(), index, block.mode());
                return new ListedBlock(source, new UnsafeBuffer(block.toByteArray()), Optional.of(place));
            }
            skipped++;
        }
        return null;
    }

    private @Nullable ListedBlock nextLine(BufferedReader reader) throws IOException {
        for (String line = reader.readLine(); line != null; line = reader.readLine()) {
            String source = name + ", line " + ++lineNumber;
            try {
                // Files that were joined carry a byte-order mark each.
                ListedBlock block = parse(source, line.replace("\uFEFF", "").strip());
                if (block != null || dlpdus.fillsBlock()) {
                    return block;
                }
            } catch (InputException e) {
                throw new InputException(source + ": " + e.getMessage(), e);
            }
        }
        return null;
    }

    private @Nullable ListedBlock parse(String source, String line) throws IOException {
        if (line.indexOf('\0') >= 0) {
            throw new InputException("this is not text; code blocks are hex lines, JSON lines or pcapng");
        }
        if (!JsonLine.looksLikeJson(line)) {
            byte[] octets = HexLine.parse(line);
            if (dlpdus.isLongDlpdu(octets)) {
                dlpdus.add(source, octets);
                return null;
            }
            return octets.length == 0 ? null : new ListedBlock(source, new UnsafeBuffer(octets), Optional.empty());
        }
        Map<String, String> fields = JsonLine.fieldsOf(line);
        String hex = fields.get("block");
        String dlpdu = fields.get("dlpdu");
        if (hex == null && dlpdu != null) {
            addDlpdu(source, HexLine.parse(dlpdu));
            return null;
        }
        if (hex == null) {
            throw new InputException(
                    "there is no \"block\" or \"dlpdu\"; give the octets in hex under one of those names");
        }
        if ("false".equalsIgnoreCase(fields.get("crc_ok"))) {
            skipped++;
            return null;
        }
        return new ListedBlock(source, new UnsafeBuffer(HexLine.parse(hex)), placeOf(fields));
    }

    private void addDlpdu(String source, byte[] octets) {
        if (octets.length > Dlpdu.HEADER_OCTETS && Dlpdu.of(octets).crcOk()) {
            dlpdus.add(source, octets);
        } else {
            skipped++;
        }
    }

    private static Optional<ListedBlock.Place> placeOf(Map<String, String> fields) {
        String band = fields.get("band");
        String mode = fields.get("mode");
        if (band == null && !fields.containsKey("symbol")) {
            return Optional.empty();
        }
        if (band == null || mode == null) {
            throw new InputException("a block's place needs \"frame\", \"symbol\", \"band\" and \"mode\"");
        }
        return Optional.of(new ListedBlock.Place(
                number(fields, "frame", LAST_FRAME),
                (int) number(fields, "symbol", TransmitMode.SYMBOLS_PER_FRAME - 1),
                SideBand.BOTH.stream()
                        .filter(each -> each.name().equalsIgnoreCase(band))
                        .findFirst()
                        .orElseThrow(() -> new InputException("\"band\" must be \"lower\" or \"upper\"")),
                fields.containsKey("index") ? OptionalInt.of((int) number(fields, "index", 1)) : OptionalInt.empty(),
                WorkingMode.parse(Failures.printable(mode))));
    }

    private static long number(Map<String, String> fields, String name, long most) {
        String text = fields.getOrDefault(name, "");
        if (!text.matches("\\d{1,15}(\\.0*)?") || Double.parseDouble(text) > most) {
            throw new InputException("\"" + name + "\" must be a whole number from 0 to " + most);
        }
        return (long) Double.parseDouble(text);
    }
}
