package org.fieldwave.mac.wiapa.link;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.agrona.collections.Int2ObjectHashMap;
import org.fieldwave.mac.wire.layout.Wire;

/** The neighbour table (8.7.3.3), and the memory that tells a retry from a new frame. */
public final class Neighbors {
    private static final int MAX_NEIGHBORS = 255;
    private static final int REMEMBERED_FRAMES = 32;

    /**
     * What is known of a neighbour. The counts are those of the present statistics period, modulo 65536.
     *
     * @param attenuationDb its average level, in dB under a milliwatt
     */
    public record Report(
            @Wire(value = 2, hex = true) int address,
            int attenuationDb,
            @Wire(2) int transmitted,
            @Wire(2) int acknowledged,
            @Wire(2) int received,
            @Wire(2) int broadcasts) {}

    private static final class Neighbor {
        final long[] fingerprints = new long[REMEMBERED_FRAMES];
        int nextFingerprint;
        long heardAsn = Long.MIN_VALUE;
        double levelDbm = Double.NaN;
        int unanswered;
        int transmitted;
        int acknowledged;
        int received;
        int broadcasts;
    }

    private final Int2ObjectHashMap<Neighbor> table = new Int2ObjectHashMap<>();
    /** Takes the entries that the table has no room for. */
    private final Neighbor overflow = new Neighbor();

    Neighbors() {}

    /** Whether a frame or an acknowledgement came from it in this slot or later. */
    public boolean heardSince(int address, long asn) {
        Neighbor neighbor = table.get(address);
        return neighbor != null && neighbor.heardAsn >= asn;
    }

    /** How many frames have gone out to it since it was last heard. */
    public int unanswered(int address) {
        return of(address).unanswered;
    }

    /** Those heard in this slot or later, in order of address. */
    public List<Report> reports(long sinceAsn) {
        List<Report> reports = new ArrayList<>();
        table.forEach((address, n) -> {
            if (n.heardAsn >= sinceAsn) {
                int attenuationDb = Math.clamp(Math.round(-n.levelDbm), 0, 255);
                reports.add(
                        new Report(address, attenuationDb, n.transmitted, n.acknowledged, n.received, n.broadcasts));
            }
        });
        reports.sort(Comparator.comparingInt(Report::address));
        return reports;
    }

    public void restartStatistics() {
        for (Neighbor neighbor : table.values()) {
            neighbor.transmitted = neighbor.acknowledged = neighbor.received = neighbor.broadcasts = 0;
        }
    }

    void remove(int address) {
        table.remove(address);
    }

    void clear() {
        table.clear();
    }

    void onReceived(int address, long asn, int levelDbm, boolean broadcast) {
        Neighbor neighbor = heard(address, asn, levelDbm);
        neighbor.broadcasts += broadcast ? 1 : 0;
        neighbor.received += broadcast ? 0 : 1;
    }

    void onTransmitted(int address, boolean answered) {
        of(address).transmitted++;
        of(address).unanswered += answered ? 0 : 1;
    }

    void onAcknowledged(int address, long asn, int levelDbm) {
        heard(address, asn, levelDbm).acknowledged++;
    }

    boolean isRepeat(int address, long fingerprint) {
        for (long seen : of(address).fingerprints) {
            if (seen == fingerprint) {
                return true;
            }
        }
        return false;
    }

    void remember(int address, long fingerprint) {
        Neighbor neighbor = of(address);
        neighbor.fingerprints[neighbor.nextFingerprint] = fingerprint;
        neighbor.nextFingerprint = (neighbor.nextFingerprint + 1) % REMEMBERED_FRAMES;
    }

    private Neighbor heard(int address, long asn, int levelDbm) {
        Neighbor neighbor = of(address);
        neighbor.heardAsn = asn;
        neighbor.unanswered = 0;
        neighbor.levelDbm = Double.isNaN(neighbor.levelDbm) ? levelDbm : (7 * neighbor.levelDbm + levelDbm) / 8;
        return neighbor;
    }

    private Neighbor of(int address) {
        Neighbor neighbor = table.get(address);
        if (neighbor == null && table.size() < MAX_NEIGHBORS) {
            neighbor = new Neighbor();
            table.put(address, neighbor);
        }
        return neighbor == null ? overflow : neighbor;
    }
}
