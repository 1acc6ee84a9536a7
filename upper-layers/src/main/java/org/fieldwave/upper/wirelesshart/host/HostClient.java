package org.fieldwave.upper.wirelesshart.host;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;

/** A host application that is connected to the gateway, with what it has asked to be told. */
public final class HostClient {
    /** As a target: every device. */
    static final long ALL = 0;

    private final Consumer<TokenFrame> publications;
    final Map<Long, Integer> subscriptions = new HashMap<>();
    final Map<Long, Integer> notificationMasks = new HashMap<>();

    /** The consumer takes burst messages, events and change notifications, on the gateway's thread. It must not block. */
    public HostClient(Consumer<TokenFrame> publications) {
        this.publications = publications;
    }

    void publish(long uniqueId, int deviceStatus, Command response) {
        TokenFrame.Target from = TokenFrame.Target.ofUniqueId(uniqueId).bursting();
        publications.accept(new TokenFrame(TokenFrame.Kind.BURST, from, deviceStatus, response));
    }

    /** A device's own flags, or else those for all devices. */
    static int flagsFor(Map<Long, Integer> flags, long uniqueId) {
        return flags.getOrDefault(uniqueId, flags.getOrDefault(ALL, 0));
    }
}
