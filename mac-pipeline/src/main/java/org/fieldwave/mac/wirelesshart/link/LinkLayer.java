package org.fieldwave.mac.wirelesshart.link;

import java.util.List;
import java.util.function.Predicate;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.slot.Hopping;
import org.fieldwave.mac.slot.Link;
import org.fieldwave.mac.slot.SlotEngine;
import org.fieldwave.mac.slot.SlotGrid;
import org.fieldwave.mac.slot.Superframe;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Advertisement;
import org.jspecify.annotations.Nullable;

/** One node's link layer: its tables, its queue, and the watch over its neighbours. {@link Framing} works its slots. */
public final class LinkLayer {
    public static final long SLOT_NS = 10_000_000;
    public static final int MAX_SUPERFRAMES = 32;

    /** The {@code Packet.route()} of a packet for one neighbour. */
    public static final int DIRECT = -1;

    /** The {@code Packet.route()} of a packet for a device that is joining through this node. */
    public static final int BY_JOIN_LINK = -2;

    private static final long SEARCH_DWELL_NS = 400_000_000;
    private static final long WATCH_PERIOD_NS = 1_000_000_000;

    private static final int JOINING_BACKOFF_EXPONENT = 6;

    private final Host host;
    private final LinkListener listener;
    private final LinkKeys keys;
    private final Neighbours neighbours = new Neighbours();
    private final Graphs graphs;
    private final Search search;
    private final Framing framing;
    private final SlotEngine engine;
    private LinkSettings settings = new LinkSettings();
    private ChannelMap channels = ChannelMap.ALL;
    private int networkId;
    private int joinPriority;
    private int joinGraphId;
    private @Nullable Advertisement advertisement;
    private List<Neighbour> partners = List.of();
    private boolean hasOwnUplink;
    private int discoverySlots = 1;
    private boolean leaving;

    public LinkLayer(
            Host host, Transceiver transceiver, long eui64, int packetBuffers, int graphEdges, LinkListener listener) {
        this.host = host;
        this.listener = listener;
        keys = new LinkKeys(eui64);
        graphs = new Graphs(graphEdges);
        search = new Search(host, this::followJoinLinks);
        framing = new Framing(host, this, search, listener);
        engine = new SlotEngine(host, transceiver, SlotGrid.uniform(SLOT_NS), packetBuffers, framing);
        host.every(WATCH_PERIOD_NS, this::watchNeighbours);
    }

    /** The time between a router's rarest join links. */
    public static long longestCycleNs(Advertisement advertisement) {
        return SLOT_NS
                * advertisement.superframes().stream()
                        .mapToInt(Advertisement.Superframe::slots)
                        .max()
                        .orElse(1);
    }

    public SlotEngine engine() {
        return engine;
    }

    public LinkKeys keys() {
        return keys;
    }

    public LinkSettings settings() {
        return settings;
    }

    public Neighbours neighbours() {
        return neighbours;
    }

    public Graphs graphs() {
        return graphs;
    }

    public int networkId() {
        return networkId;
    }

    public ChannelMap channels() {
        return channels;
    }

    /** Frames whose MIC failed, or that used the well-known key where they may not. */
    public long micFailures() {
        return framing.micFailures();
    }

    /** Those, and frames that were malformed. */
    public long rejectedFrames() {
        return framing.micFailures() + framing.malformed();
    }

    public int advertisementsHeard() {
        return framing.advertisementsHeard();
    }

    /** Falls silent and forgets the network. */
    public void reset() {
        engine.reset();
        search.restart();
        keys.clear();
        neighbours.clear();
        graphs.clear();
        settings = new LinkSettings();
        leaving = false;
        joinPriority = 0;
        refresh();
    }

    /** Names the network. It applies to the superframes written from now on. */
    public void configure(int networkId, ChannelMap channels) {
        this.networkId = networkId;
        this.channels = channels;
    }

    /** Forgets the network, and listens for advertisements of this one. */
    public void search(int networkId, ChannelMap where) {
        reset();
        configure(networkId, where);
        engine.backoff().setMaxExponent(JOINING_BACKOFF_EXPONENT);
        engine.scan(where.channels(), SEARCH_DWELL_NS);
    }

    /** Keeps the keys and the broadcast links, gives up all other links, and listens for one router (10.4). */
    public void seek(int router) {
        neighbours.clear();
        engine.queue().abandon(_ -> true);
        removeLinks(link -> link.type() != LinkType.BROADCAST);
        search.restartFor(router, engine.asn());
        engine.scan(channels.channels(), SEARCH_DWELL_NS);
    }

    /** Sends what is queued, and then disconnect frames, so that the neighbours need not wait for a path failure. */
    public void announceLeaving() {
        leaving = true;
    }

    public boolean isLeaving() {
        return leaving;
    }

    public void putSuperframe(int id, int slots, boolean active) {
        engine.schedule().put(new Superframe(id, slots, 0, active, Hopping.slotted(channels.channels())));
        refresh();
    }

    public boolean removeSuperframe(int id) {
        return refreshed(engine.schedule().removeSuperframe(id));
    }

    public boolean addLink(Link link) {
        return refreshed(engine.schedule().add(link));
    }

    public boolean removeLinks(Predicate<Link> which) {
        return refreshed(engine.schedule().removeLinks(which));
    }

    /** Gives up the links that the node took from an advertisement. */
    public void dropBorrowedLinks() {
        removeLinks(link -> link.type() == LinkType.JOIN && link.neighbor() != Address.BROADCAST);
    }

    public void setTimeSource(int nickname, boolean timeSource) {
        Neighbour neighbour = neighbours.require(nickname);
        neighbour.timeSource = timeSource;
        if (timeSource && !neighbour.watched) {
            neighbour.contact(host.nowNs());
        }
        refresh();
    }

    /** Whether a neighbour has not answered for as long as makes a path fail. One that refuses packets has answered. */
    public boolean isSilent(long address) {
        Neighbour neighbour = neighbours.find(address);
        return neighbour != null
                && (neighbour.down || host.nowNs() - neighbour.lastContactNs >= settings.pathFailureNs);
    }

    public int joinPriority() {
        return joinPriority;
    }

    public void setJoinPriority(int priority) {
        joinPriority = priority;
        refresh();
    }

    /** Names the graph that leads to the manager, for advertisements. */
    public void setJoinGraph(int graphId) {
        joinGraphId = graphId;
        refresh();
    }

    /** The time between the node's advertisements, when it sends all that it can; 0 if it sends none. */
    public long advertisingPeriodNs() {
        return advertisement == null ? 0 : longestCycleNs(advertisement);
    }

    /** Null unless the node has join links in both directions. */
    @Nullable
    Advertisement advertisement() {
        return advertisement;
    }

    /** Whether a normal link leads to a time source, so that the borrowed ones need not carry traffic. */
    boolean hasOwnUplink() {
        return hasOwnUplink;
    }

    /** The period of the discovery link. */
    int discoverySlots() {
        return discoverySlots;
    }

    void pathDown(Neighbour neighbour) {
        neighbour.lose(host.nowNs());
        listener.onPathDown(neighbour.nickname());
        if (neighbour.timeSource && neighbours.all().stream().noneMatch(each -> each.timeSource && each.watched)) {
            listener.onTimeLost();
        }
    }

    private void followJoinLinks(Search.Offer offer) {
        channels = new ChannelMap(offer.advertisement().channelMap());
        joinGraphId = offer.advertisement().graphId();
        joinPriority = Math.min(offer.advertisement().joinPriority() + 1, 0xF);
        for (Advertisement.Superframe superframe : offer.advertisement().superframes()) {
            putSuperframe(superframe.id(), superframe.slots(), true);
            for (Advertisement.JoinLink link : superframe.links()) {
                int options = link.joinerTransmits() ? Link.TRANSMIT | Link.SHARED : Link.RECEIVE;
                addLink(new Link(
                        superframe.id(), link.slot(), link.channelOffset(), offer.router(), options, LinkType.JOIN));
            }
        }
        setTimeSource(offer.router(), true);
        engine.start();
        listener.onSynchronized(offer.router(), offer.advertisement());
    }

    private void watchNeighbours() {
        for (int n = 0; n < partners.size(); n++) {
            Neighbour each = partners.get(n);
            // An alarm can be lost, so it is raised again for as long as the links stay.
            if ((each.watched || each.down) && host.nowNs() - each.lastContactNs > settings.pathFailureNs) {
                pathDown(each);
            }
        }
    }

    private boolean refreshed(boolean result) {
        refresh();
        return result;
    }

    /** Works out, once for each change, what the slots need to know of the schedule. */
    private void refresh() {
        List<Link> links = engine.schedule().links();
        for (Neighbour each : neighbours.all()) {
            each.watched &= each.linked || each.timeSource;
            each.down &= each.linked;
            each.linked = false;
            each.transmitLinked = false;
        }
        hasOwnUplink = false;
        for (Link link : links) {
            if (link.type() == LinkType.NORMAL && link.neighbor() != Address.BROADCAST) {
                Neighbour neighbour = neighbours.require(link.neighbor());
                neighbour.linked = true;
                neighbour.transmitLinked |= link.transmits();
                hasOwnUplink |= link.transmits() && neighbour.timeSource;
            } else if (link.type() == LinkType.DISCOVERY) {
                discoverySlots = engine.schedule()
                        .superframe(link.superframeId())
                        .orElseThrow()
                        .slots();
            }
        }
        partners = neighbours.all().stream()
                .filter(each -> each.linked || each.timeSource)
                .toList();
        advertisement = Advertising.of(engine.schedule(), joinPriority, channels, joinGraphId);
    }
}
