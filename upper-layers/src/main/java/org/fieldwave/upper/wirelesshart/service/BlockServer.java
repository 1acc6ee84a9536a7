package org.fieldwave.upper.wirelesshart.service;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.jspecify.annotations.Nullable;

/**
 * The answering end of block transfer, one port at a time. Each command 112 says how many octets the asker has sent and
 * received before it, modulo 2^16, so a repeat does no harm. An empty segment in the response ends the block.
 */
public final class BlockServer {
    private static final int PORT_NOT_OPEN = 9;
    private static final int OUT_OF_STEP = 10;

    private final IntFunction<Optional<BlockPort>> ports;
    private final Consumer<Boolean> onOpenOrClose;
    private @Nullable Transfer transfer;

    private static final class Transfer {
        private final BlockPort port;
        private final byte[] outgoing;
        private final int segmentOctets;
        private final OctetWriter incoming = new OctetWriter();
        private int delivered;

        Transfer(BlockPort port, int segmentOctets) {
            this.port = port;
            this.segmentOctets = segmentOctets;
            outgoing = port.source().get();
        }
    }

    /** Adds its commands to the table. The listener is told true when a port opens, and false when it closes. */
    public BlockServer(CommandTable table, IntFunction<Optional<BlockPort>> ports, Consumer<Boolean> onOpenOrClose) {
        this.ports = ports;
        this.onOpenOrClose = onOpenOrClose;
        table.on(CommandType.CONTROL_TRANSFER, (request, fields) -> switch (fields.get(Field.TRANSFER)) {
            case OPEN -> open(request, fields);
            case CLOSE -> close(request, fields);
        });
        table.on(CommandType.TRANSFER_BLOCK, this::exchange);
    }

    /** Drops a transfer that is under way, without giving its sink anything. */
    public void abandon() {
        transfer = null;
    }

    /** A transfer that was left open gives way, or a lost asker would hold the port for ever. */
    private Command open(Command request, Values fields) {
        Optional<BlockPort> port = ports.apply(fields.get(Field.PORT));
        if (port.isEmpty()) {
            return request.refuse(ResponseCode.INVALID_SELECTION);
        }
        int segmentOctets = Math.clamp(fields.get(Field.SEGMENT_OCTETS), 1, BlockPort.SEGMENT_OCTETS);
        transfer = new Transfer(port.get(), segmentOctets);
        onOpenOrClose.accept(true);
        return request.reply(fields.set(Field.SEGMENT_OCTETS, segmentOctets));
    }

    private Command close(Command request, Values fields) {
        Transfer finished = transfer;
        if (finished == null) {
            return request.refuse(PORT_NOT_OPEN);
        }
        transfer = null;
        onOpenOrClose.accept(false);
        if (finished.incoming.length() > 0) {
            finished.port.sink().accept(finished.incoming.toByteArray());
        }
        return request.reply(fields);
    }

    private Command exchange(Command request, Values fields) {
        Transfer open = transfer;
        if (open == null) {
            return request.refuse(PORT_NOT_OPEN);
        }
        byte[] segment = fields.get(Field.SEGMENT);
        int repeated = (open.incoming.length() - fields.get(Field.HOST_OCTETS)) & 0xFFFF;
        int acknowledged = (fields.get(Field.DEVICE_OCTETS) - open.delivered) & 0xFFFF;
        if ((repeated != 0 && repeated != segment.length)
                || acknowledged > Math.min(open.segmentOctets, open.outgoing.length - open.delivered)) {
            return request.refuse(OUT_OF_STEP);
        }
        if (repeated == 0) {
            if (open.incoming.length() + segment.length > BlockPort.MAX_BLOCK_OCTETS) {
                return request.refuse(ResponseCode.TOO_LONG);
            }
            open.incoming.octets(segment);
        }
        open.delivered += acknowledged;
        int end = Math.min(open.delivered + open.segmentOctets, open.outgoing.length);
        return request.reply(fields.set(Field.HOST_OCTETS, open.incoming.length())
                .set(Field.SEGMENT, Arrays.copyOfRange(open.outgoing, open.delivered, end)));
    }
}
