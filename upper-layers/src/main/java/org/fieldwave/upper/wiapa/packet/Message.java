package org.fieldwave.upper.wiapa.packet;

import java.util.List;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.AssociationRequest;
import org.fieldwave.mac.wiapa.frame.AssociationResponse;
import org.fieldwave.mac.wiapa.frame.LinkEntry;
import org.fieldwave.mac.wiapa.frame.SuperframeEntry;
import org.fieldwave.mac.wiapa.link.Neighbors;
import org.fieldwave.mac.wiapa.link.SlotGroup;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.mac.wire.layout.Wire;

/**
 * Everything that the network and application layers say. Each record's components are its layout. Those with a table
 * or figure are the standard's; the rest, and all method identifiers, are ours.
 */
public sealed interface Message {
    /** In order of identifier, from 1, as figures 63 to 68 number them. */
    List<Class<? extends Message>> NETWORK_COMMANDS = List.of(
            AddRoute.class,
            RouteAdded.class,
            UpdateRoute.class,
            RouteUpdated.class,
            DeleteRoute.class,
            RouteDeleted.class);

    /** In order of identifier, from 1. */
    List<Class<? extends Message>> METHODS = List.of(
            Read.class,
            ReadResult.class,
            Write.class,
            WriteResult.class,
            Publish.class,
            Report.class,
            ReportAck.class,
            Aggregate.class,
            Outcome.class,
            Join.class,
            JoinResult.class,
            Configure.class,
            ObjectList.class,
            SetVcr.class,
            VcrResult.class,
            Leave.class,
            Dismiss.class,
            Health.class,
            PathFailure.class,
            Mirror.class,
            FirmwareBegin.class,
            FirmwareBlock.class,
            FirmwareActivate.class,
            Find.class,
            Found.class);

    /** Is repeated until it is answered. */
    sealed interface Request extends Message {}

    /** The answer to a request. */
    sealed interface Response extends Message {
        /** Whether what was asked has been done. */
        default boolean succeeded() {
            return switch (this) {
                case RouteAdded(var result) -> result == Route.Result.SUCCESS;
                case RouteUpdated(var result) -> result == Route.Result.SUCCESS;
                case RouteDeleted(var result) -> result == Route.Result.SUCCESS;
                case ReadResult result -> result.data().length() > 0;
                case WriteResult result -> result.status() == Status.SUCCESS;
                case ReportAck ack -> ack.status() == Status.SUCCESS;
                case Outcome(var status) -> status == Status.SUCCESS;
                case VcrResult result -> result.status() == Status.SUCCESS;
                case JoinResult(var response) -> response.status() == AssociationResponse.Verdict.SUCCESSFUL;
                case Found(int address) -> address != Address.NONE;
            };
        }
    }

    // Routes (9.4.3).

    record AddRoute(Route route) implements Request {}

    record RouteAdded(Route.Result result) implements Response {}

    record UpdateRoute(Route route) implements Request {}

    record RouteUpdated(Route.Result result) implements Response {}

    record DeleteRoute(@Wire(2) int routeId) implements Request {}

    record RouteDeleted(Route.Result result) implements Response {}

    // Methods of objects (tables 85 to 91).

    record Read(int object, int index) implements Request {}

    /** Without data if there is no such attribute. */
    record ReadResult(int object, int index, Bytes data) implements Response {}

    record Write(int object, int index, Bytes data) implements Request {}

    record WriteResult(int object, int index, Status status) implements Response {}

    record Publish(int object, int index, Bytes data) implements Message {}

    /** The index names the limit that was passed, or the value itself when it is back within them. */
    record Report(int object, int index, Bytes data) implements Request {}

    record ReportAck(int object, int index, Status status) implements Response {}

    /** The publications of a cluster's members, merged by its head (6.5.5). */
    record Aggregate(@Wire(Wire.REST) List<Part> parts) implements Message {
        /** One member's publication. */
        public record Part(int member, Publish publish) {
            /** With a {@link Reading} for data. */
            public static final int OCTETS = 4 + Reading.OCTETS;
        }
    }

    // Management.

    record Outcome(Status status) implements Response {
        public static final Outcome DONE = new Outcome(Status.SUCCESS);
        public static final Outcome INVALID = new Outcome(Status.INVALID_PARAMETER);
    }

    /**
     * A head relays an association request to the manager.
     *
     * @param address what the head would give a member; the manager chooses a router's
     */
    record Join(
            @Wire(value = 8, hex = true) long eui64,
            @Wire(value = 2, hex = true) int address,
            AssociationRequest request)
            implements Request {}

    record JoinResult(AssociationResponse response) implements Response {}

    /**
     * The manager's link commands for a router, which may be several hops away.
     *
     * @param afresh whether all the superframe's other links are to be released
     */
    record Configure(SuperframeEntry superframe, boolean afresh, List<LinkEntry> released, List<LinkEntry> added)
            implements Request {}

    /** A member's application objects, for its head and then the manager (6.5.3). */
    record ObjectList(@Wire(value = 2, hex = true) int member, List<Item> objects) implements Request {
        /** An object, with the name and unit of its value. */
        public record Item(int id, String name, String unit) {}
    }

    /**
     * Establishes, changes or releases a VCR. A member asks its head, which asks the manager (6.3.3).
     *
     * @param slotGroups how many the head needs for its whole cluster; 0 from a member
     */
    record SetVcr(Vcr vcr, int slotGroups) implements Request {}

    /** From the manager it lists the cluster's block of slots. */
    record VcrResult(Status status, @Wire(2) int vcr, List<SlotGroup> block) implements Response {
        public static VcrResult refusal(Status why) {
            return new VcrResult(why, 0, List.of());
        }
    }

    /** A device leaves of its own accord, or its head reports that it has gone. */
    record Leave(@Wire(value = 2, hex = true) int address) implements Request {}

    /**
     * Makes a device leave.
     *
     * @param eui64 which device is meant, where two may share an address; 0 for any
     */
    record Dismiss(@Wire(value = 8, hex = true) long eui64, boolean rejoin) implements Request {}

    /**
     * From a member to its head, and from a head to the manager (6.4.9).
     *
     * @param power 0 for mains, or what is left of a battery in tenths
     * @param channel of the sender's beacons
     */
    record Health(
            @Wire(value = 8, hex = true) long eui64,
            int power,
            int channel,
            List<Neighbors.Report> neighbors,
            List<Supply> members)
            implements Request {
        /** A member's power, by its number in the cluster. */
        public record Supply(int member, int power) {}
    }

    /** What a head knows of a member. */
    record Member(
            @Wire(value = 2, hex = true) int address,
            @Wire(value = 8, hex = true) long eui64,
            AssociationRequest.Role role,
            int power) {}

    record PathFailure(Route route) implements Request {}

    /** All that a redundant head needs to take over. */
    record Mirror(
            List<SuperframeEntry> superframes,
            List<LinkEntry> links,
            List<Route> routes,
            List<Member> members,
            List<SlotGroup> block,
            List<Allotment> allotments,
            List<Aggregation> aggregations)
            implements Request {

        /** A VCR's slots: a group of the block, in one cycle of each {@code multiple}. */
        public record Allotment(int id, Vcr vcr, int group, int multiple, int phase) {}

        /** The attributes of an aggregation object (table 2). */
        public record Aggregation(int number, @Wire(2) int maxPduSize, int periodS) {}
    }

    // Firmware (6.4.10).

    record FirmwareBegin(
            @Wire(4) long version,
            @Wire(3) int octets,
            @Wire(value = 4, hex = true) long crc32) implements Request {}

    record FirmwareBlock(
            @Wire(3) int offset, @Wire(Wire.REST) Bytes data) implements Request {}

    record FirmwareActivate() implements Request {}

    /** Asks the manager for the address of the device with this tag. */
    record Find(String tag) implements Request {}

    record Found(@Wire(value = 2, hex = true) int address) implements Response {}
}
