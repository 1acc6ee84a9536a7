package org.fieldwave.upper.wirelesshart.analyser;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.fieldwave.mac.dissect.BoundedMap;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Mic;
import org.fieldwave.mac.security.KeyRing;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Advertisement;
import org.fieldwave.mac.wirelesshart.frame.Dlpdu;
import org.fieldwave.mac.wirelesshart.frame.DlpduType;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.packet.Npdu;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;

/** All that is known of one network id. */
final class SeenNetwork {
    private static final int MOST_DEVICES = 4096;
    private static final int MOST_PATHS = 16_384;

    private record Hop(long source, long destination) {}

    private static final class HopCounts {
        private long frames;
        private long acknowledged;
    }

    final LinkSecurity link;
    final SessionKeys sessions;

    private final Map<Long, SeenDevice> devices = new BoundedMap<>(MOST_DEVICES);
    private final Map<Long, Integer> nicknames = new BoundedMap<>(MOST_DEVICES);
    private final Map<Hop, HopCounts> paths = new BoundedMap<>(MOST_PATHS);
    private final Map<Mic, Long> linkMics = new EnumMap<>(Mic.class);
    private final Map<Mic, Long> networkMics = new EnumMap<>(Mic.class);

    SeenNetwork(KeyRing keys, Search search) {
        link = new LinkSecurity(keys.network(), search);
        sessions = new SessionKeys(keys, search);
    }

    void onFrame(Dlpdu frame, Mic mic, Optional<Advertisement> advertisement) {
        linkMics.merge(mic, 1L, Long::sum);
        if (mic == Mic.BAD) {
            return;
        }
        SeenDevice sender = device(frame.source());
        sender.onFrame();
        advertisement.ifPresent(sender::onAdvertisement);
        if (frame.type() == DlpduType.ACK) {
            hop(frame.destination(), frame.source()).acknowledged++;
        } else if (frame.destination() != Address.BROADCAST) {
            hop(frame.source(), frame.destination()).frames++;
        }
    }

    void onPacket(Mic mic) {
        networkMics.merge(mic, 1L, Long::sum);
    }

    /** Learns from an authentic packet. Keys stand in a request and in its echo, so either will do. */
    void onCommands(Npdu packet, Tpdu tpdu) {
        long subject = subjectOf(packet, tpdu);
        for (Command command : tpdu.commands()) {
            if (command.type() == CommandType.WRITE_NICKNAME && Address.isLong(subject)) {
                command.values().ifPresent(fields -> rename(subject, fields.get(Field.NICKNAME)));
            }
        }
        for (Command command : tpdu.commands()) {
            command.values().ifPresent(fields -> learn(subject, command, fields));
        }
    }

    /** Whose tables the commands are about: the manager's peer, or else whoever answers. */
    private static long subjectOf(Npdu packet, Tpdu tpdu) {
        boolean isSource =
                packet.source() != Address.MANAGER && (packet.destination() == Address.MANAGER || tpdu.response());
        return isSource ? packet.source() : packet.destination();
    }

    private void learn(long subject, Command command, Values fields) {
        fields.find(Field.KEY).ifPresent(key -> {
            switch (command.type()) {
                case WRITE_JOIN_KEY -> sessions.joinKeys().learn(key);
                case WRITE_NETWORK_KEY -> link.networkKeys().learn(key);
                default -> sessions.learn(nicknameOf(subject), fields);
            }
        });
        if (command.isResponse()) {
            device(subject).onConfirmed(command, fields);
        }
    }

    /** The manager repeats its join response until it hears that it arrived, so only a fresh joiner is taken over. */
    private void rename(long eui64, int nickname) {
        SeenDevice joiner = devices.remove(eui64);
        nicknames.put(eui64, nickname);
        if (joiner != null) {
            device(nickname).takeOver(eui64, joiner);
        }
    }

    private long nicknameOf(long address) {
        Integer nickname = nicknames.get(address);
        return nickname == null ? address : nickname;
    }

    private SeenDevice device(long address) {
        return devices.computeIfAbsent(address, _ -> new SeenDevice());
    }

    private HopCounts hop(long source, long destination) {
        return paths.computeIfAbsent(new Hop(source, destination), _ -> new HopCounts());
    }

    boolean isEmpty() {
        return linkMics.isEmpty();
    }

    Fields describe(int networkId, boolean showKeys) {
        Fields described = new Fields()
                .put("network_id", networkId)
                .put("link_mics", counts(linkMics))
                .put("network_mics", counts(networkMics))
                .put(
                        "devices",
                        new TreeMap<>(devices)
                                .entrySet().stream()
                                        .map(entry -> entry.getValue().describe(entry.getKey()))
                                        .toList())
                .put("paths", describePaths());
        if (showKeys) {
            described.put(
                    "keys",
                    new Fields()
                            .put("join", sessions.joinKeys().reveal())
                            .put("network", link.networkKeys().reveal())
                            .put("sessions", sessions.reveal()));
        }
        return described;
    }

    /** What a device sent or got while it had only its long address is counted under its nickname. */
    private List<Fields> describePaths() {
        Map<Hop, HopCounts> merged =
                new TreeMap<>(Comparator.comparingLong(Hop::source).thenComparingLong(Hop::destination));
        paths.forEach((hop, counts) -> {
            HopCounts sum = merged.computeIfAbsent(
                    new Hop(nicknameOf(hop.source), nicknameOf(hop.destination)), _ -> new HopCounts());
            sum.frames += counts.frames;
            sum.acknowledged += counts.acknowledged;
        });
        return merged.entrySet().stream()
                .map(entry -> new Fields()
                        .put("src", Address.format(entry.getKey().source))
                        .put("dst", Address.format(entry.getKey().destination))
                        .put("frames", entry.getValue().frames)
                        .put("acknowledged", entry.getValue().acknowledged))
                .toList();
    }

    private static Fields counts(Map<Mic, Long> byResult) {
        Fields counts = new Fields();
        for (Mic result : Mic.values()) {
            counts.put(
                    Fields.label(result).replace('-', '_'),
                    byResult.getOrDefault(result, 0L).longValue());
        }
        return counts;
    }
}
