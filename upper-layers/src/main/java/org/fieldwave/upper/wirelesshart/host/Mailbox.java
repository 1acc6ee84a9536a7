package org.fieldwave.upper.wirelesshart.host;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SequencedMap;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.service.BlockPort;
import org.fieldwave.upper.wirelesshart.service.BlockServer;
import org.fieldwave.upper.wirelesshart.service.CommandTable;

/** Holds the latest block that a device sent to each port, for hosts to fetch from the same port of the gateway (6.3.3). */
final class Mailbox {
    /** With the largest blocks, this bounds the memory at twice as many megabytes. */
    private static final int PORTS = 16;

    private final Map<Integer, byte[]> blocks = new HashMap<>();
    private final SequencedMap<Long, CommandTable> senders = new LinkedHashMap<>();
    private final BlockServer forHosts;

    Mailbox(CommandTable hostCommands) {
        forHosts = new BlockServer(
                hostCommands,
                number -> Optional.ofNullable(blocks.get(number)).map(block -> new BlockPort(() -> block, _ -> {})),
                _ -> {});
    }

    /** Answers a device's commands 111 and 112. Of too many transfers at once, the longest idle is dropped. */
    Command answer(long uniqueId, Command request) {
        CommandTable sender = Objects.requireNonNullElseGet(senders.get(uniqueId), this::newSender);
        senders.putLast(uniqueId, sender);
        if (senders.size() > PORTS) {
            senders.pollFirstEntry();
        }
        return sender.answerAtOnce(request);
    }

    private CommandTable newSender() {
        CommandTable table = new CommandTable(() -> {});
        new BlockServer(
                table,
                number -> Optional.of(new BlockPort(() -> new byte[0], block -> blocks.put(number, block)))
                        .filter(_ -> number < PORTS),
                _ -> {});
        return table;
    }

    void forget(long uniqueId) {
        senders.remove(uniqueId);
    }

    void clear() {
        blocks.clear();
        senders.clear();
        forHosts.abandon();
    }
}
