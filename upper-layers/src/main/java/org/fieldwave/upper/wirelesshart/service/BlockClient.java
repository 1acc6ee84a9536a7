package org.fieldwave.upper.wirelesshart.service;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;

/** The asking end of block transfer: opens a port, sends one block and fetches another, and closes it. */
public final class BlockClient {
    private final Peer peer;
    private final int port;
    private final byte[] outgoing;
    private final Consumer<Optional<byte[]>> result;
    private final OctetWriter incoming = new OctetWriter();

    private BlockClient(Peer peer, int port, byte[] outgoing, Consumer<Optional<byte[]>> result) {
        this.peer = peer;
        this.port = port;
        this.outgoing = outgoing.clone();
        this.result = result;
    }

    /** Either block may be empty. The result is the block that was fetched, or nothing if the transfer failed. */
    public static void exchange(Peer peer, int port, byte[] outgoing, Consumer<Optional<byte[]>> result) {
        BlockClient client = new BlockClient(peer, port, outgoing, result);
        client.control(
                Codes.TransferFunction.OPEN,
                opened -> client.transfer(0, Math.max(opened.get(Field.SEGMENT_OCTETS), 1)));
    }

    private void transfer(int sent, int segmentOctets) {
        int end = Math.min(sent + segmentOctets, outgoing.length);
        Values fields = Values.of(Field.HOST_OCTETS, sent)
                .set(Field.DEVICE_OCTETS, incoming.length())
                .set(Field.SEGMENT, Arrays.copyOfRange(outgoing, sent, end));
        ask(CommandType.TRANSFER_BLOCK.request(fields), response -> {
            byte[] segment = response.get(Field.SEGMENT);
            if (incoming.octets(segment).length() > BlockPort.MAX_BLOCK_OCTETS) {
                result.accept(Optional.empty());
            } else if (segment.length > 0 || end < outgoing.length) {
                transfer(end, segmentOctets);
            } else {
                control(Codes.TransferFunction.CLOSE, _ -> result.accept(Optional.of(incoming.toByteArray())));
            }
        });
    }

    private void control(Codes.TransferFunction function, Consumer<Values> next) {
        Values fields = Values.of(Field.TRANSFER, function)
                .set(Field.PORT, port)
                .set(Field.SEGMENT_OCTETS, BlockPort.SEGMENT_OCTETS);
        ask(CommandType.CONTROL_TRANSFER.request(fields), next);
    }

    private void ask(Command request, Consumer<Values> next) {
        peer.ask(request, response -> response.values().ifPresentOrElse(next, () -> result.accept(Optional.empty())));
    }
}
