package org.fieldwave.upper.wiapa.node;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.AssociationRequest;
import org.fieldwave.mac.wiapa.frame.AssociationResponse;
import org.fieldwave.mac.wiapa.link.DataLink;
import org.fieldwave.mac.wiapa.link.LinkUser;
import org.fieldwave.mac.wiapa.link.Sighting;
import org.jspecify.annotations.Nullable;

/** Finds a head by its beacons, and associates with it (6.4.5, 6.5.3). After a failure it starts again by itself. */
final class Joiner implements LinkUser {
    private static final int ANSWER_SUPERFRAMES = 32;
    /** A nearer head may be about to join, so a weak one will do only after so many superframes for each dB. */
    private static final int SUPERFRAMES_PER_WEAK_DB = 4;

    /** For so long it holds out for the cluster that it prefers. */
    private static final int LOYAL_SUPERFRAMES = 120;

    private static final int GOOD_LEVEL_DBM = -88;
    /** A channel with beacons is scanned so many times running: the head that is wanted will likely start there. */
    private static final int DWELLS_WHERE_HEARD = 4;

    private static final int SHUNNED_SUPERFRAMES = 16;

    private final Layers layers;
    private final DataLink link;
    private final DeviceSpec spec;
    private final Consumer<AssociationRequest.Role> onJoined;
    private final Timer timer;
    private final Map<Integer, Sighting> heard = new TreeMap<>();

    private @Nullable AssociationRequest request;
    private int scans;
    private int channelIndex;
    private int shunned = Address.NONE;

    Joiner(Layers layers, DeviceSpec spec, Consumer<AssociationRequest.Role> onJoined) {
        this.layers = layers;
        this.spec = spec;
        this.onJoined = onJoined;
        link = layers.link();
        timer = layers.host().newTimer(this::onTime);
    }

    void start() {
        link.leave();
        link.setUser(this);
        request = null;
        scans = 0;
        scan();
    }

    void stop() {
        timer.cancel();
    }

    private void scan() {
        List<Integer> channels = link.profile().beaconChannels();
        if (scans > 0 && (heard.isEmpty() || scans % DWELLS_WHERE_HEARD == 0)) {
            channelIndex = (channelIndex + 1) % channels.size();
        }
        scans++;
        heard.clear();
        link.scan(channels.get(channelIndex));
        wakeIn(link.profile().superframeNs() + link.profile().slotNs());
    }

    private void onTime() {
        if (request != null) {
            start();
            return;
        }
        Sighting own = heard.get(Address.of(spec.cluster(), 0));
        if (spec.cluster() != 0 && own != null && isOpen(own)) {
            // A routing device whose cluster has a head already stands by for it.
            ask(own, spec.routes() ? AssociationRequest.Role.REDUNDANT_HEAD : spec.role());
        } else {
            heard.values().stream()
                    .filter(this::wouldDo)
                    .max(Comparator.comparingInt(Sighting::levelDbm))
                    .ifPresentOrElse(
                            head -> ask(head, spec.routes() ? AssociationRequest.Role.ROUTER : spec.role()),
                            this::scan);
        }
    }

    private boolean wouldDo(Sighting head) {
        boolean good = head.levelDbm() >= GOOD_LEVEL_DBM - scans / SUPERFRAMES_PER_WEAK_DB;
        boolean free =
                spec.role() == AssociationRequest.Role.ROUTER || spec.cluster() == 0 || scans > LOYAL_SUPERFRAMES;
        return good && free && (spec.routes() ? isUnshunned(head) : head.head() != Address.GATEWAY && isOpen(head));
    }

    private boolean isOpen(Sighting head) {
        return head.beacon().associationPermit() && isUnshunned(head);
    }

    private boolean isUnshunned(Sighting head) {
        return head.head() != shunned || scans > SHUNNED_SUPERFRAMES;
    }

    private void ask(Sighting head, AssociationRequest.Role role) {
        request = AssociationRequest.of(
                spec.joinKey(),
                spec.eui64(),
                role,
                head.payload().asn(),
                layers.host().random());
        link.associate(head, request);
        wakeIn(ANSWER_SUPERFRAMES * link.profile().superframeNs());
    }

    @Override
    public void onSighting(Sighting sighting) {
        heard.put(sighting.head(), sighting);
        if (spec.cluster() != 0 && sighting.payload().cluster() == spec.cluster() && isOpen(sighting)) {
            wakeIn(0);
        }
    }

    @Override
    public void onAssociationResponse(AssociationResponse response) {
        AssociationRequest asked = request;
        if (asked == null || response.challenge() != asked.challenge()) {
            return;
        }
        Optional<Key> networkKey = response.networkKey(spec.joinKey(), spec.eui64());
        if (networkKey.isPresent()) {
            timer.cancel();
            request = null;
            shunned = Address.NONE;
            link.joinAs(response.address(), networkKey.get());
            onJoined.accept(asked.role());
        } else if (response.status() != AssociationResponse.Verdict.SUCCESSFUL) {
            shunned = link.timeSource();
            wakeIn(link.profile().superframeNs());
        }
    }

    private void wakeIn(long ns) {
        timer.wakeAt(layers.host().nowNs() + ns);
    }
}
