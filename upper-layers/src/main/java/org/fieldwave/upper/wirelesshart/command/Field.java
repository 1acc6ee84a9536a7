package org.fieldwave.upper.wirelesshart.command;

import java.time.Duration;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Value;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.Octets;
import org.jspecify.annotations.Nullable;

/** A named, typed field that commands share. {@link CommandType} says which command has which. */
public final class Field<T> implements Part {

    // Identity and labels.
    public static final Field<Integer> EXPANSION_CODE = new Field<>("expansion_code", Format.U8, 254);
    public static final Field<Integer> DEVICE_TYPE = of("device_type", Format.HEX16);
    public static final Field<Integer> REQUEST_PREAMBLES = of("request_preambles", Format.U8);
    public static final Field<Integer> HART_REVISION = of("hart_revision", Format.U8);
    public static final Field<Integer> DEVICE_REVISION = of("device_revision", Format.U8);
    public static final Field<Integer> SOFTWARE_REVISION = of("software_revision", Format.U8);
    public static final Field<Integer> HARDWARE_AND_SIGNALLING = of("hardware_and_signalling", Format.U8);
    public static final Field<Integer> DEVICE_FLAGS =
            of("device_flags", Format.flags(1, "multi-sensor", "eeprom-control", "protocol-bridge", "ieee802154"));
    public static final Field<Integer> DEVICE_ID = of("device_id", Format.U24);
    public static final Field<Integer> RESPONSE_PREAMBLES = of("response_preambles", Format.U8);
    public static final Field<Integer> LAST_VARIABLE = of("last_variable", Format.U8);
    public static final Field<Integer> CHANGE_COUNTER = of("change_counter", Format.U16);
    public static final Field<Integer> MANUFACTURER = of("manufacturer", Format.HEX16);
    public static final Field<Integer> DISTRIBUTOR = of("distributor", Format.HEX16);
    public static final Field<Integer> DEVICE_PROFILE = of("device_profile", Format.U8);
    public static final Field<Long> UNIQUE_ID = of("unique_id", Format.U40.shownAs(id -> Octets.hex(id, 5)));
    public static final Field<Integer> POLLING_ADDRESS = of("polling_address", Format.U8);
    public static final Field<Integer> LOOP_CURRENT_MODE = of("loop_current_mode", Format.U8);
    public static final Field<String> TAG = of("tag", Format.packed(8));
    public static final Field<String> DESCRIPTOR = of("descriptor", Format.packed(16));
    public static final Field<String> MESSAGE = of("message", Format.packed(32));
    public static final Field<String> LONG_TAG = of("long_tag", Format.LATIN1_32);
    public static final Field<HartDate> DATE = of("date", Format.DATE);
    public static final Field<Integer> ASSEMBLY_NUMBER = of("assembly_number", Format.U24);
    public static final Field<byte[]> COUNTRY = of("country", Format.raw(2));
    public static final Field<Integer> SI_UNITS_ONLY = of("si_units_only", Format.U8);

    // Variables.
    public static final Field<Integer> VARIABLE = of("variable", Format.U8);
    public static final Field<byte[]> VARIABLE_SLOTS = of("variable_slots", Format.raw(8));
    public static final Field<Integer> CLASSIFICATION = of("classification", Format.U8);
    public static final Field<Integer> FAMILY = of("family", Format.U8);
    public static final Field<Integer> UNITS = of("units", Format.U8.shownAs(Units::symbol));
    public static final Field<Float> VALUE = of("value", Format.FLOAT);
    public static final Field<Integer> VARIABLE_STATUS = of("variable_status", Format.U8);
    public static final Field<Float> LOOP_CURRENT_MA = of("loop_current_ma", Format.FLOAT);
    public static final Field<Float> PERCENT_OF_RANGE = of("percent_of_range", Format.FLOAT);
    public static final Field<Duration> TIME_OF_DAY = of("time_of_day_ms", Format.TIME);
    public static final Field<Integer> SERIAL_NUMBER = of("serial_number", Format.U24);
    public static final Field<Float> UPPER_LIMIT = of("upper_limit", Format.FLOAT);
    public static final Field<Float> LOWER_LIMIT = of("lower_limit", Format.FLOAT);
    public static final Field<Float> MINIMUM_SPAN = of("minimum_span", Format.FLOAT);
    public static final Field<Float> UPPER_RANGE = of("upper_range", Format.FLOAT);
    public static final Field<Float> LOWER_RANGE = of("lower_range", Format.FLOAT);
    public static final Field<Float> DAMPING_S = of("damping_s", Format.FLOAT);
    public static final Field<Integer> ALARM_SELECTION = of("alarm_selection", Format.U8);
    public static final Field<Integer> TRANSFER_FUNCTION = of("transfer_function", Format.U8);
    public static final Field<Integer> WRITE_PROTECT = of("write_protect", Format.U8);
    public static final Field<Integer> ANALOG_FLAGS = of("analog_flags", Format.U8);
    public static final Field<Duration> ACQUISITION_PERIOD = of("acquisition_period_ms", Format.TIME);
    public static final Field<Integer> VARIABLE_PROPERTIES = of("variable_properties", Format.U8);
    public static final Field<Integer> FIXED = of("fixed", Format.U8);

    // Status and clock.
    public static final Field<Integer> DEVICE_STATUS = of(
            "device_status",
            Format.flags(
                    1,
                    "primary-variable-out-of-limits",
                    "variable-out-of-limits",
                    "loop-saturated",
                    "loop-fixed",
                    "more-status",
                    "cold-start",
                    "configuration-changed",
                    "malfunction"));
    public static final Field<Integer> EXTENDED_STATUS = of(
            "extended_status",
            Format.flags(
                    1,
                    "maintenance",
                    "variable-alert",
                    "critical-power",
                    "failure",
                    "out-of-specification",
                    "function-check"));
    public static final Field<byte[]> SPECIFIC_STATUS = of("specific_status", Format.raw(6));
    public static final Field<Integer> OPERATING_MODE = of("operating_mode", Format.U8);
    public static final Field<Integer> STANDARD_STATUS_0 = of(
            "standard_status_0",
            Format.flags(
                    1,
                    "simulation-active",
                    "non-volatile-memory-defect",
                    "volatile-memory-defect",
                    "watchdog-reset",
                    "power-out-of-range",
                    "environment-out-of-range",
                    "electronic-defect",
                    "configuration-locked"));
    public static final Field<Integer> STANDARD_STATUS_1 = of(
            "standard_status_1",
            Format.flags(1, "status-simulation", "discrete-simulation", "event-overflow", "battery-maintenance"));
    public static final Field<Integer> CHANNELS_SATURATED = of("channels_saturated", Format.U8);
    public static final Field<Integer> STANDARD_STATUS_2 = of(
            "standard_status_2",
            Format.flags(
                    1,
                    "sub-device-list-changed",
                    "duplicate-master",
                    "sub-device-mismatch",
                    "duplicate-sub-device",
                    "stale-data"));
    public static final Field<Integer> STANDARD_STATUS_3 = of(
            "standard_status_3",
            Format.flags(1, "capacity-denied", "", "bandwidth-pending", "block-transfer-pending", "radio-failure"));
    public static final Field<Integer> CHANNELS_FIXED = of("channels_fixed", Format.U8);
    public static final Field<byte[]> ADDITIONAL_STATUS = of("additional_status", Format.REST);
    public static final Field<Integer> LOCK_CODE = of("lock_code", Format.U8);
    public static final Field<Integer> LOCK_STATUS = of(
            "lock_status", Format.flags(1, "locked", "permanent", "by-primary", "configuration-locked", "by-gateway"));
    public static final Field<Integer> SQUAWK_CONTROL = of("squawk_control", Format.U8);
    public static final Field<Integer> SET_CLOCK = of("set_clock", Format.U8);
    public static final Field<HartDate> DATE_SET = of("date_set", Format.DATE);
    public static final Field<Duration> TIME_SET = of("time_set_ms", Format.TIME);
    public static final Field<Integer> CLOCK_FLAGS = of("clock_flags", Format.flags(1, "non-volatile", "not-set"));
    public static final Field<Integer> PADDING = of("padding", Format.U16);

    // Publishing and block transfer.
    public static final Field<Integer> BURST_MESSAGE = of("burst_message", Format.U8);
    public static final Field<Integer> BURST_MESSAGES = of("burst_messages", Format.U8);
    public static final Field<Codes.Publishing> PUBLISHING = of("publishing", Format.code(Codes.Publishing.class));
    public static final Field<Integer> SHORT_COMMAND = of("short_command", Format.U8);
    public static final Field<Integer> COMMAND = of("command", Format.U16);
    public static final Field<Duration> PERIOD = of("period_ms", Format.TIME);
    public static final Field<Duration> LONGEST_PERIOD = of("longest_period_ms", Format.TIME);
    public static final Field<Codes.Trigger> TRIGGER = of("trigger", Format.code(Codes.Trigger.class));
    public static final Field<Float> TRIGGER_LEVEL = of("trigger_level", Format.FLOAT);
    public static final Field<Integer> EVENT = of("event", Format.U8);
    public static final Field<Integer> EVENTS = of("events", Format.U8);
    public static final Field<Integer> EVENT_STATE = of("event_state", Format.U8);
    public static final Field<Duration> EVENT_TIME = of("event_time_ms", Format.TIME);
    public static final Field<Duration> RETRY_TIME = of("retry_time_ms", Format.TIME);
    public static final Field<Duration> DEBOUNCE_TIME = of("debounce_time_ms", Format.TIME);
    public static final Field<byte[]> EVENT_MASK = of("event_mask", Format.REST);
    public static final Field<Codes.TransferFunction> TRANSFER =
            of("transfer", Format.code(Codes.TransferFunction.class));
    public static final Field<Integer> PORT = of("port", Format.U8);
    public static final Field<Integer> SEGMENT_OCTETS = of("segment_octets", Format.U8);
    public static final Field<Integer> HOST_OCTETS = of("host_octets", Format.U16);
    public static final Field<Integer> DEVICE_OCTETS = of("device_octets", Format.U16);
    public static final Field<byte[]> SEGMENT = of("segment", Format.REST);
    public static final Field<Integer> SUBSCRIPTION = of("subscription", Format.U16);

    // I/O systems.
    public static final Field<Integer> CARD = of("card", Format.U8);
    public static final Field<Integer> CHANNEL = of("channel", Format.U8);
    public static final Field<Integer> CARDS = of("cards", Format.U8);
    public static final Field<Integer> CHANNELS = of("channels", Format.U8);
    public static final Field<Integer> SUB_DEVICES_PER_CHANNEL = of("sub_devices_per_channel", Format.U8);
    public static final Field<Integer> DEVICES_DETECTED = of("devices_detected", Format.U16);
    public static final Field<Integer> DELAYED_RESPONSES = of("delayed_responses", Format.U8);
    public static final Field<Integer> MASTER_MODE = of("master_mode", Format.U8);
    public static final Field<Integer> RETRIES = of("retries", Format.U8);
    public static final Field<Integer> SUB_DEVICE = of("sub_device", Format.U16);
    public static final Field<byte[]> EMBEDDED = of("embedded", Format.REST);
    public static final Field<Integer> REQUESTS = of("requests", Format.U16);
    public static final Field<Integer> RESPONSES = of("responses", Format.U16);
    public static final Field<Integer> OTHER_REQUESTS = of("other_requests", Format.U16);
    public static final Field<Integer> OTHER_RESPONSES = of("other_responses", Format.U16);
    public static final Field<Integer> BURSTS = of("bursts", Format.U16);
    public static final Field<Integer> FORWARDED = of("forwarded", Format.U16);
    public static final Field<Integer> RETURNED = of("returned", Format.U16);

    // Tables that are read in pieces. Counts follow from the entries, so they need not be set.
    public static final Field<Integer> INDEX = of("index", Format.U8);
    public static final Field<Integer> COUNT = of("count", Format.U8);
    public static final Field<Integer> TOTAL = of("total", Format.U8);
    public static final Field<Integer> LONG_INDEX = of("index", Format.U16);
    public static final Field<Integer> LONG_COUNT = of("count", Format.U16);
    public static final Field<Integer> LONG_TOTAL = of("total", Format.U16);
    public static final Field<Integer> ENTRIES_LEFT = of("entries_left", Format.U8);
    public static final Field<Integer> LONG_ENTRIES_LEFT = of("entries_left", Format.U16);
    public static final Field<Integer> RESERVED = new Field<>("reserved", Format.U8, 0);
    public static final Field<byte[]> EXTRA = of("extra", Format.REST);

    // Joining and security.
    public static final Field<Key> KEY = of("key", Format.KEY);
    public static final Field<Integer> NICKNAME = of("nickname", Format.HEX16);
    public static final Field<Integer> NETWORK_ID = of("network_id", Format.U16);
    public static final Field<String> NETWORK_TAG = of("network_tag", Format.LATIN1_32);
    public static final Field<Codes.WirelessMode> WIRELESS_MODE =
            of("wireless_mode", Format.code(Codes.WirelessMode.class));
    public static final Field<Integer> JOIN_STATUS = of(
            "join_status",
            Format.flags(
                    2,
                    "packets-heard",
                    "asn-acquired",
                    "synchronised",
                    "advertisement-heard",
                    "join-requested",
                    "retrying",
                    "failed",
                    "authenticated",
                    "joined",
                    "negotiating",
                    "normal-operation"));
    public static final Field<Integer> JOIN_MODE = of("join_mode", Format.U8);
    public static final Field<Integer> JOIN_ATTEMPTS = of("join_attempts", Format.U8);
    public static final Field<Integer> JOIN_PRIORITY = of("join_priority", Format.U8);
    public static final Field<Integer> ADVERTISEMENTS = of("advertisements", Format.U8);
    public static final Field<Duration> SEARCH_TIME = of("search_time_ms", Format.TIME);
    public static final Field<Duration> SHED_TIME = of("shed_time_ms", Format.TIME);
    public static final Field<Codes.SessionType> SESSION_TYPE =
            of("session_type", Format.code(Codes.SessionType.class));
    public static final Field<Integer> PEER = of("peer", Format.HEX16);
    public static final Field<Long> PEER_COUNTER = of("peer_counter", Format.U32);
    public static final Field<Long> OWN_COUNTER = of("own_counter", Format.U32);
    public static final Field<Codes.DeviceList> DEVICE_LIST = of("device_list", Format.code(Codes.DeviceList.class));
    public static final Field<Codes.AccessMode> ACCESS_MODE = of("access_mode", Format.code(Codes.AccessMode.class));
    public static final Field<Integer> REASON = of("reason", Format.U8);

    // Schedule, routes and services.
    public static final Field<Long> EXECUTION_ASN = of("execution_asn", Format.U40);
    public static final Field<Long> RESUME_ASN = of("resume_asn", Format.U40);
    public static final Field<Integer> SUPERFRAME = of("superframe", Format.U8);
    public static final Field<Integer> SLOTS = of("slots", Format.U16);
    public static final Field<Integer> SUPERFRAME_FLAGS =
            of("superframe_flags", Format.flags(1, "active", "", "", "", "", "", "", "handheld"));
    public static final Field<Integer> SLOT = of("slot", Format.U16);
    public static final Field<Integer> CHANNEL_OFFSET = of("channel_offset", Format.U8);
    public static final Field<Integer> NEIGHBOUR = of("neighbour", Format.HEX16);
    public static final Field<Integer> NEIGHBOURS = of("neighbours", Format.U8);
    public static final Field<Integer> NEIGHBOUR_FLAGS =
            of("neighbour_flags", Format.flags(1, "time-source", "", "", "", "", "", "", "no-links"));
    public static final Field<Integer> LINK_OPTIONS =
            of("link_options", Format.flags(1, "transmit", "receive", "shared"));
    public static final Field<Codes.LinkKind> LINK_KIND = of("link_type", Format.code(Codes.LinkKind.class));
    public static final Field<Integer> GRAPH = of("graph", Format.U16);
    public static final Field<Integer> ROUTE = of("route", Format.U8);
    public static final Field<Integer> HAS_SOURCE_ROUTE = of("has_source_route", Format.U8);
    public static final Field<Integer> SERVICE = of("service", Format.U8);
    public static final Field<Integer> SERVICE_FLAGS =
            of("service_flags", Format.flags(1, "source", "sink", "intermittent"));
    public static final Field<Codes.Domain> DOMAIN = of("domain", Format.code(Codes.Domain.class));
    public static final Field<Codes.Timer> TIMER = of("timer", Format.code(Codes.Timer.class));
    public static final Field<Long> INTERVAL_MS = of("interval_ms", Format.U32);
    public static final Field<Integer> TTL = of("ttl", Format.U8);
    public static final Field<Integer> RECEIVE_PRIORITY = of("receive_priority", Format.U8);
    public static final Field<Integer> BACKOFF_EXPONENT = of("backoff_exponent", Format.U8);
    public static final Field<Codes.CcaMode> CCA_MODE = of("cca_mode", Format.code(Codes.CcaMode.class));
    public static final Field<Integer> POWER_DBM = of("power_dbm", Format.S8);
    public static final Field<Integer> CHANNEL_MAP_BITS = of("channel_map_bits", Format.U8);
    public static final Field<Integer> CHANNEL_MAP = of("channel_map", Format.HEX16);
    public static final Field<Integer> PENDING_CHANNEL_MAP = of("pending_channel_map", Format.HEX16);

    // Capabilities and health.
    public static final Field<Integer> POWER_SOURCE = of("power_source", Format.U8);
    public static final Field<Integer> POWER_STATUS = of("power_status", Format.U8);
    public static final Field<Float> PEAK_PACKETS_PER_S = of("peak_packets_per_s", Format.FLOAT);
    public static final Field<Duration> PEAK_DURATION = of("peak_duration_ms", Format.TIME);
    public static final Field<Duration> RECOVERY_TIME = of("recovery_time_ms", Format.TIME);
    public static final Field<Duration> KEEP_ALIVE_TIME = of("keep_alive_time_ms", Format.TIME);
    public static final Field<Integer> MOST_NEIGHBOURS = of("most_neighbours", Format.U16);
    public static final Field<Integer> BUFFERS = of("buffers", Format.U16);
    public static final Field<Integer> BATTERY_DAYS = of("battery_days", Format.U16);
    public static final Field<Integer> RSL_DBM = of("rsl_dbm", Format.S8);
    public static final Field<Integer> GENERATED = of("generated", Format.U16);
    public static final Field<Integer> TERMINATED = of("terminated", Format.U16);
    public static final Field<Integer> LINK_MIC_FAILURES = of("link_mic_failures", Format.U8);
    public static final Field<Integer> NETWORK_MIC_FAILURES = of("network_mic_failures", Format.U8);
    public static final Field<Integer> CRC_ERRORS = of("crc_errors", Format.U8);
    public static final Field<Integer> MISSED_COUNTERS = of("missed_counters", Format.U8);
    public static final Field<Integer> SENT = of("sent", Format.U16);
    public static final Field<Integer> FAILED = of("failed", Format.U16);
    public static final Field<Integer> RECEIVED = of("received", Format.U16);
    public static final Field<Long> PACKET_MIC = of("packet_mic", Format.U32.shownAs(mic -> Octets.hex(mic, 4)));

    // What a gateway knows of its network.
    public static final Field<Long> TOTAL_SENT = of("total_sent", Format.U32);
    public static final Field<Long> TOTAL_FAILED = of("total_failed", Format.U32);
    public static final Field<Long> TOTAL_RECEIVED = of("total_received", Format.U32);
    public static final Field<Integer> NOTIFICATIONS = of(
            "notifications",
            Format.flags(2, "burst", "event", "device-status", "configuration", "topology", "schedule"));
    public static final Field<Integer> SCHEDULING_FLAGS =
            of("scheduling_flags", Format.flags(1, "transient", "non-routing", "handheld"));
    public static final Field<Integer> NETWORK_FLAGS =
            of("network_flags", Format.flags(1, "low-latency", "line-powered-backbone"));
    public static final Field<Integer> REQUESTS_PER_10_S = of("requests_per_10_s", Format.U8);
    public static final Field<Integer> GRAPHS = of("graphs", Format.U16);
    public static final Field<Integer> SUPERFRAMES = of("superframes", Format.U16);
    public static final Field<Integer> LINKS = of("links", Format.U16);
    public static final Field<Integer> JOINS = of("joins", Format.U16);
    public static final Field<Duration> MEAN_LATENCY = of("mean_latency_ms", Format.TIME);
    public static final Field<Duration> LATENCY_DEVIATION = of("latency_deviation_ms", Format.TIME);
    public static final Field<Long> TOTAL_GENERATED = of("total_generated", Format.U32);
    public static final Field<Long> TOTAL_TERMINATED = of("total_terminated", Format.U32);
    public static final Field<Long> TOTAL_LINK_MIC_FAILURES = of("total_link_mic_failures", Format.U32);
    public static final Field<Long> TOTAL_NETWORK_MIC_FAILURES = of("total_network_mic_failures", Format.U32);
    public static final Field<Long> TOTAL_CRC_ERRORS = of("total_crc_errors", Format.U32);
    public static final Field<Long> COUNTERS_MISSED_BY_DEVICE = of("counters_missed_by_device", Format.U32);
    public static final Field<Long> COUNTERS_MISSED_BY_GATEWAY = of("counters_missed_by_gateway", Format.U32);

    private final String name;
    private final Format<T> format;
    private final @Nullable T usual;

    private Field(String name, Format<T> format, @Nullable T usual) {
        this.name = name;
        this.format = format;
        this.usual = usual;
    }

    private static <T> Field<T> of(String name, Format<T> format) {
        return new Field<>(name, format, null);
    }

    /** How a value of this field is shown. */
    public Value show(T value) {
        return format.display().apply(value);
    }

    Format<T> format() {
        return format;
    }

    /** Whether it may hold a key: its own, or one in an embedded command. */
    boolean isSecret() {
        return this == KEY || this == EMBEDDED;
    }

    boolean read(OctetReader in, Values values) {
        T value = format.reader().apply(in);
        if (value != null) {
            values.set(this, value);
        }
        return value != null;
    }

    void write(Values values, OctetWriter out) {
        format.writer()
                .accept(usual == null ? values.get(this) : values.find(this).orElse(usual), out);
    }

    void describe(Values values, Fields described, boolean showKeys) {
        values.find(this)
                .filter(_ -> showKeys || this != EMBEDDED)
                .ifPresent(value ->
                        described.put(name, isSecret() && !showKeys ? new Value.Text("(hidden)") : show(value)));
    }

    @Override
    public String toString() {
        return name;
    }
}
