package org.fieldwave.upper.isa100.object;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.fieldwave.mac.isa100.table.GraphRow;
import org.fieldwave.mac.isa100.table.JoinInfo;
import org.fieldwave.mac.isa100.table.LinkRow;
import org.fieldwave.mac.isa100.table.NeighborRow;
import org.fieldwave.mac.isa100.table.Row;
import org.fieldwave.mac.isa100.table.SuperframeRow;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.upper.isa100.packet.Apdu;
import org.fieldwave.upper.isa100.packet.Ports;

/** Every attribute, method, alert and publication that these nodes know, by port, object and number. */
public enum Item {
    // The rows of a device's tables, in the order in which the manager writes them.
    SUPERFRAME(Home.DATA_LINK, Kind.TABLE, 37, SuperframeRow.class),
    NEIGHBOR(Home.DATA_LINK, Kind.TABLE, 34, NeighborRow.class),
    LINK(Home.DATA_LINK, Kind.TABLE, 42, LinkRow.class),
    GRAPH(Home.DATA_LINK, Kind.TABLE, 40, GraphRow.class),
    JOIN_INFO(Home.DATA_LINK, Kind.TABLE, 2, JoinInfo.class),
    SESSION(Home.DEVICE_SECURITY, Kind.TABLE, 1, Values.SessionRow.class),
    CONTRACT(Home.DEVICE, Kind.TABLE, 26, Values.ContractRow.class),

    /** Writing an empty list flushes it. */
    CANDIDATES(Home.DATA_LINK, Kind.ATTRIBUTE, 26, Values.CandidateList.class),
    CONNECTIVITY_ALERT(Home.DATA_LINK, Kind.ALERT, 0, Values.LostNeighbor.class),
    DISCOVERY_ALERT(Home.DATA_LINK, Kind.ALERT, 1, Values.CandidateList.class),

    // A joining device calls these on its router, which calls the next three on the manager.
    PROXY_SECURITY(Home.DEVICE, 5, Join.SecurityRequest.class, Join.SecurityResponse.class),
    PROXY_JOIN(Home.DEVICE, 3, Join.Request.class, Join.Response.class),
    PROXY_CONTRACT(Home.DEVICE, 4, Join.ContractRequest.class, Join.ContractResponse.class),
    SECURITY(Home.SECURITY_MANAGER, 1, Join.SecurityRequest.class, Join.SecurityResponse.class),
    JOIN(Home.DEVICE_SERVICE, 1, Join.Request.class, Join.Response.class),
    JOIN_CONTRACT(Home.DEVICE_SERVICE, 2, Join.ContractRequest.class, Join.ContractResponse.class),
    CONFIRMATION(Home.SECURITY_MANAGER, Kind.METHOD, 2, Join.Confirmation.class),

    // A provisioner writes these to a device from the factory.
    TARGET_CHANNELS(Home.PROVISIONING, Kind.ATTRIBUTE, 16, Provisioning.TargetChannels.class),
    TARGET_JOIN_KEY(Home.PROVISIONING, Kind.METHOD, 2, Provisioning.TargetKey.class),
    TARGET_SUBNET(Home.PROVISIONING, Kind.ATTRIBUTE, 11, Provisioning.TargetSubnet.class),

    DESCRIPTION(Home.INSTRUMENT, Kind.ATTRIBUTE, 1, Values.Description.class),
    SETPOINT(Home.INSTRUMENT, Kind.ATTRIBUTE, 2, Values.Setpoint.class),
    PUBLICATION(Home.INSTRUMENT, Kind.PUBLICATION, 0, Values.Publication.class);

    private enum Kind {
        ATTRIBUTE,
        TABLE,
        METHOD,
        ALERT,
        PUBLICATION
    }

    /** An object of some process. */
    private enum Home {
        DEVICE(Ports.DEVICE_MANAGEMENT, 1),
        ALERT_REPORTING(Ports.DEVICE_MANAGEMENT, 2),
        DEVICE_SECURITY(Ports.DEVICE_MANAGEMENT, 3),
        DATA_LINK(Ports.DEVICE_MANAGEMENT, 4),
        PROVISIONING(Ports.DEVICE_MANAGEMENT, 9),
        DEVICE_SERVICE(Ports.SYSTEM_MANAGEMENT, 4),
        SECURITY_MANAGER(Ports.SYSTEM_MANAGEMENT, 6),
        ALERT_RECEIVING(Ports.SYSTEM_MANAGEMENT, 8),
        INSTRUMENT(Ports.USER, 1);

        private final int port;
        private final int object;

        Home(int port, int object) {
            this.port = port;
            this.object = object;
        }
    }

    /** Every request is sent in the name of its process's first object. */
    private static final int CLIENT = 1;

    private final Home home;
    private final Kind kind;
    private final int number;
    private final Class<?> valueType;
    private final Class<?> resultType;

    Item(Home home, Kind kind, int number, Class<?> valueType) {
        this(home, kind, number, valueType, valueType);
    }

    Item(Home home, int method, Class<?> argumentType, Class<?> resultType) {
        this(home, Kind.METHOD, method, argumentType, resultType);
    }

    Item(Home home, Kind kind, int number, Class<?> valueType, Class<?> resultType) {
        this.home = home;
        this.kind = kind;
        this.number = number;
        this.valueType = valueType;
        this.resultType = resultType;
    }

    /** What a request, alert or publication that came to this port is about. */
    public static Optional<Item> of(int port, Apdu message) {
        return Arrays.stream(values())
                .filter(item -> item.isNamedBy(port, message))
                .findFirst();
    }

    public static Item tableOf(Row row) {
        return Arrays.stream(values())
                .filter(item -> item.valueType.isInstance(row))
                .findFirst()
                .orElseThrow();
    }

    private boolean isNamedBy(int port, Apdu message) {
        boolean here = port == home.port && message.destinationObject() == home.object;
        return switch (message.body()) {
            case Apdu.Read read -> here && isAttribute(read.attribute(), read.indexes());
            case Apdu.Write write -> here && isAttribute(write.attribute(), write.indexes());
            case Apdu.Execute execute -> here && kind == Kind.METHOD && execute.method() == number;
            case Apdu.Publish _ -> here && kind == Kind.PUBLICATION;
            case Apdu.Alert alert ->
                kind == Kind.ALERT
                        && alert.port() == home.port
                        && alert.object() == home.object
                        && alert.type() == number;
            case Apdu.Response _, Apdu.AlertAck _, Apdu.Tunnel _ -> false;
        };
    }

    private boolean isAttribute(int attribute, List<Integer> indexes) {
        return attribute == number
                && (kind == Kind.TABLE ? indexes.size() == 1 : kind == Kind.ATTRIBUTE && indexes.isEmpty());
    }

    /** The record that is written, published, reported or given as arguments. */
    public Class<?> valueType() {
        return valueType;
    }

    /** The record that is read, or that a method returns. */
    public Class<?> resultType() {
        return resultType;
    }

    public Apdu read() {
        return to(new Apdu.Read(number, List.of()));
    }

    public Apdu write(Record value) {
        return to(new Apdu.Write(number, List.of(), Apdu.encode(value)));
    }

    public Apdu writeRow(Row row) {
        return to(new Apdu.Write(number, List.of(row.index()), Apdu.encode(row)));
    }

    /** Writes nothing in the row's place. */
    public Apdu deleteRow(int index) {
        return to(new Apdu.Write(number, List.of(index), Bytes.NONE));
    }

    public Apdu execute(Bytes arguments) {
        return to(new Apdu.Execute(number, arguments));
    }

    public Apdu publish(Record value) {
        return to(new Apdu.Publish(Apdu.encode(value)));
    }

    public Apdu alert(long taiNs, Record value) {
        Apdu.Alert alert = new Apdu.Alert(home.port, home.object, taiNs, 0, number, Apdu.encode(value));
        return new Apdu(Home.ALERT_REPORTING.object, Home.ALERT_RECEIVING.object, 0, alert);
    }

    private Apdu to(Apdu.Body body) {
        return new Apdu(CLIENT, home.object, 0, body);
    }
}
