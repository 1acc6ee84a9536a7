package org.fieldwave.upper.wirelesshart.command;

import static org.fieldwave.upper.wirelesshart.command.Field.*;
import static org.fieldwave.upper.wirelesshart.command.Part.Mark.OPTIONAL;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.fieldwave.mac.wire.OctetWriter;

/**
 * The table of commands: each one's number, and the fields of its request and its response.
 *
 * <pre>
 * Command request = CommandType.WRITE_NICKNAME.request(Values.of(Field.NICKNAME, 2));
 * Command response = request.answer(values -> request.reply(values));
 * </pre>
 */
public enum CommandType {
    /** Any command that is not listed here. */
    UNKNOWN(-1, echoed()),

    // Universal commands.
    READ_UNIQUE_ID(0, reads(identity())),
    READ_PRIMARY_VARIABLE(1, reads(UNITS, VALUE)),
    READ_LOOP_CURRENT(2, reads(LOOP_CURRENT_MA, PERCENT_OF_RANGE)),
    READ_DYNAMIC_VARIABLES(3, reads(LOOP_CURRENT_MA, list("variables", UNITS, VALUE))),
    WRITE_POLLING_ADDRESS(6, echoed(POLLING_ADDRESS, OPTIONAL, LOOP_CURRENT_MODE)),
    READ_LOOP_CONFIGURATION(7, reads(POLLING_ADDRESS, LOOP_CURRENT_MODE)),
    READ_CLASSIFICATIONS(8, reads(list("variables", CLASSIFICATION))),
    READ_VARIABLES_WITH_STATUS(
            9,
            takes(list("variables", VARIABLE))
                    .gives(
                            EXTENDED_STATUS,
                            list("variables", VARIABLE, CLASSIFICATION, UNITS, VALUE, VARIABLE_STATUS),
                            OPTIONAL,
                            TIME_OF_DAY)),
    FIND_BY_TAG(11, takes(TAG).gives(identity())),
    READ_MESSAGE(12, reads(MESSAGE)),
    READ_TAG(13, reads(TAG, DESCRIPTOR, DATE)),
    READ_TRANSDUCER(14, reads(SERIAL_NUMBER, UNITS, UPPER_LIMIT, LOWER_LIMIT, MINIMUM_SPAN)),
    READ_DEVICE_INFORMATION(
            15,
            reads(
                    ALARM_SELECTION,
                    TRANSFER_FUNCTION,
                    UNITS,
                    UPPER_RANGE,
                    LOWER_RANGE,
                    DAMPING_S,
                    WRITE_PROTECT,
                    RESERVED,
                    OPTIONAL,
                    ANALOG_FLAGS)),
    READ_ASSEMBLY_NUMBER(16, reads(ASSEMBLY_NUMBER)),
    WRITE_MESSAGE(17, echoed(MESSAGE)),
    WRITE_TAG(18, echoed(TAG, DESCRIPTOR, DATE)),
    WRITE_ASSEMBLY_NUMBER(19, echoed(ASSEMBLY_NUMBER)),
    READ_LONG_TAG(20, reads(LONG_TAG)),
    FIND_BY_LONG_TAG(21, takes(LONG_TAG).gives(identity())),
    WRITE_LONG_TAG(22, echoed(LONG_TAG)),
    RESET_CONFIGURATION_CHANGED(38, echoed(OPTIONAL, CHANGE_COUNTER)),
    READ_ADDITIONAL_STATUS(
            48,
            takes(OPTIONAL, ADDITIONAL_STATUS)
                    .gives(
                            SPECIFIC_STATUS,
                            OPTIONAL,
                            EXTENDED_STATUS,
                            OPERATING_MODE,
                            STANDARD_STATUS_0,
                            STANDARD_STATUS_1,
                            CHANNELS_SATURATED,
                            STANDARD_STATUS_2,
                            STANDARD_STATUS_3,
                            CHANNELS_FIXED)),

    // Common practice commands. The layouts of 111 and 112 are Fieldwave's own.
    READ_VARIABLES(33, takes(list("variables", VARIABLE)).gives(list("variables", VARIABLE, UNITS, VALUE))),
    WRITE_RANGE(35, echoed(UNITS, UPPER_RANGE, LOWER_RANGE)),
    SELF_TEST(41, echoed()),
    RESET_DEVICE(42, echoed()),
    WRITE_PRIMARY_UNITS(44, echoed(UNITS)),
    READ_VARIABLE_ASSIGNMENTS(50, reads(list("variables", VARIABLE))),
    READ_VARIABLE_INFORMATION(
            54,
            echoed(VARIABLE)
                    .then(
                            SERIAL_NUMBER,
                            UNITS,
                            UPPER_LIMIT,
                            LOWER_LIMIT,
                            DAMPING_S,
                            MINIMUM_SPAN,
                            OPTIONAL,
                            CLASSIFICATION,
                            FAMILY,
                            ACQUISITION_PERIOD,
                            VARIABLE_PROPERTIES)),
    WRITE_RESPONSE_PREAMBLES(59, echoed(RESPONSE_PREAMBLES)),
    LOCK_DEVICE(71, echoed(LOCK_CODE)),
    SQUAWK(72, echoed(OPTIONAL, SQUAWK_CONTROL)),
    FIND_DEVICE(73, reads(identity())),
    READ_IO_CAPABILITIES(
            74,
            reads(CARDS, CHANNELS, SUB_DEVICES_PER_CHANNEL, DEVICES_DETECTED, DELAYED_RESPONSES, MASTER_MODE, RETRIES)),
    POLL_SUB_DEVICE(75, takes(CARD, CHANNEL, POLLING_ADDRESS).gives(identity())),
    READ_LOCK_STATE(76, reads(LOCK_STATUS)),
    SEND_TO_SUB_DEVICE(77, takes(CARD, CHANNEL, REQUEST_PREAMBLES, EMBEDDED).gives(CARD, CHANNEL, EMBEDDED)),
    READ_AGGREGATED(78, takes(COUNT, EMBEDDED).gives(EXTENDED_STATUS, COUNT, EMBEDDED)),
    WRITE_VARIABLE(79, echoed(VARIABLE, FIXED, UNITS, VALUE, VARIABLE_STATUS)),
    READ_SUB_DEVICE_IDENTITY(
            84,
            echoed(SUB_DEVICE)
                    .then(
                            CARD,
                            CHANNEL,
                            MANUFACTURER,
                            DEVICE_TYPE,
                            DEVICE_ID,
                            HART_REVISION,
                            LONG_TAG,
                            OPTIONAL,
                            DEVICE_REVISION,
                            DEVICE_PROFILE,
                            DISTRIBUTOR)),
    READ_CHANNEL_STATISTICS(
            85, echoed(CARD, CHANNEL).then(REQUESTS, RESPONSES, OTHER_REQUESTS, OTHER_RESPONSES, BURSTS)),
    READ_SUB_DEVICE_STATISTICS(86, echoed(SUB_DEVICE).then(REQUESTS, RESPONSES, BURSTS)),
    WRITE_MASTER_MODE(87, echoed(MASTER_MODE)),
    WRITE_RETRY_COUNT(88, echoed(RETRIES)),
    SET_CLOCK_TIME(89, takes(SET_CLOCK, DATE, TIME_OF_DAY, OPTIONAL, PADDING).gives(SET_CLOCK, DATE, TIME_OF_DAY)),
    READ_CLOCK(90, reads(DATE, TIME_OF_DAY, DATE_SET, TIME_SET, CLOCK_FLAGS)),
    READ_CLIENT_STATISTICS(94, reads(REQUESTS, RESPONSES, FORWARDED, RETURNED)),
    READ_COMMUNICATION_STATISTICS(95, reads(REQUESTS, RESPONSES, BURSTS)),
    READ_BURST_SOURCE(101, echoed(BURST_MESSAGE).then(SUB_DEVICE)),
    WRITE_BURST_SOURCE(102, echoed(BURST_MESSAGE, SUB_DEVICE)),
    WRITE_BURST_PERIOD(103, echoed(BURST_MESSAGE, PERIOD, LONGEST_PERIOD)),
    WRITE_BURST_TRIGGER(104, echoed(BURST_MESSAGE, TRIGGER, CLASSIFICATION, UNITS, TRIGGER_LEVEL)),
    READ_BURST(
            105,
            takes(OPTIONAL, BURST_MESSAGE)
                    .gives(
                            PUBLISHING,
                            SHORT_COMMAND,
                            VARIABLE_SLOTS,
                            BURST_MESSAGE,
                            BURST_MESSAGES,
                            COMMAND,
                            PERIOD,
                            LONGEST_PERIOD,
                            TRIGGER,
                            CLASSIFICATION,
                            UNITS,
                            TRIGGER_LEVEL)),
    FLUSH_DELAYED_RESPONSES(106, echoed()),
    WRITE_BURST_VARIABLES(107, echoed(VARIABLE_SLOTS, BURST_MESSAGE)),
    WRITE_BURST_COMMAND(108, echoed(COMMAND, BURST_MESSAGE)),
    CONTROL_BURST(109, echoed(PUBLISHING, OPTIONAL, BURST_MESSAGE)),
    CONTROL_TRANSFER(111, echoed(TRANSFER, PORT, SEGMENT_OCTETS)),
    TRANSFER_BLOCK(112, echoed(HOST_OCTETS, DEVICE_OCTETS, SEGMENT)),
    READ_EVENT(
            115,
            echoed(EVENT).then(EVENTS, EVENT_STATE, EVENT_TIME, RETRY_TIME, LONGEST_PERIOD, DEBOUNCE_TIME, EVENT_MASK)),
    WRITE_EVENT_MASK(116, echoed(EVENT, EVENT_MASK)),
    WRITE_EVENT_TIMING(117, echoed(EVENT, RETRY_TIME, LONGEST_PERIOD, DEBOUNCE_TIME)),
    CONTROL_EVENT(118, echoed(EVENT, PUBLISHING)),
    ACKNOWLEDGE_EVENT(119, echoed(EVENT, OPTIONAL, EVENT_TIME, CHANGE_COUNTER, DEVICE_STATUS, ADDITIONAL_STATUS)),
    READ_COUNTRY(512, reads(COUNTRY, SI_UNITS_ONLY)),
    WRITE_COUNTRY(513, echoed(COUNTRY, SI_UNITS_ONLY)),
    READ_SUBSCRIPTION(532, echoed(UNIQUE_ID).then(SUBSCRIPTION)),
    WRITE_SUBSCRIPTION(533, echoed(UNIQUE_ID, SUBSCRIPTION)),

    // Wireless commands.
    WRITE_JOIN_KEY(768, echoed(KEY)),
    READ_JOIN_STATUS(
            769, reads(WIRELESS_MODE, JOIN_STATUS, NEIGHBOURS, ADVERTISEMENTS, JOIN_ATTEMPTS, RETRY_TIME, SEARCH_TIME)),
    REQUEST_ADVERTISING(770, echoed(SHED_TIME).then(PERIOD, NEIGHBOURS)),
    WRITE_JOIN_MODE(771, echoed(JOIN_MODE, SHED_TIME)),
    READ_JOIN_MODE(772, reads(JOIN_MODE, SHED_TIME)),
    WRITE_NETWORK_ID(773, echoed(NETWORK_ID)),
    READ_NETWORK_ID(774, reads(NETWORK_ID)),
    WRITE_NETWORK_TAG(775, echoed(NETWORK_TAG)),
    READ_NETWORK_TAG(776, reads(NETWORK_TAG)),
    READ_CAPABILITIES(
            777,
            reads(
                    POWER_SOURCE,
                    PEAK_PACKETS_PER_S,
                    PEAK_DURATION,
                    RECOVERY_TIME,
                    RSL_DBM,
                    KEEP_ALIVE_TIME,
                    MOST_NEIGHBOURS,
                    BUFFERS)),
    READ_BATTERY_LIFE(778, reads(BATTERY_DAYS)),
    REPORT_DEVICE_HEALTH(
            779,
            reads(
                    GENERATED,
                    TERMINATED,
                    LINK_MIC_FAILURES,
                    NETWORK_MIC_FAILURES,
                    POWER_STATUS,
                    OPTIONAL,
                    CRC_ERRORS,
                    MISSED_COUNTERS)),
    REPORT_NEIGHBOUR_HEALTH(
            780,
            echoed(INDEX, COUNT)
                    .then(
                            TOTAL,
                            counted("neighbours", COUNT, NEIGHBOUR, NEIGHBOUR_FLAGS, RSL_DBM, SENT, FAILED, RECEIVED))),
    READ_NICKNAME(781, reads(NICKNAME)),
    READ_SESSIONS(
            782,
            echoed(INDEX, COUNT)
                    .then(TOTAL, counted("sessions", COUNT, SESSION_TYPE, PEER, UNIQUE_ID, PEER_COUNTER, OWN_COUNTER))),
    READ_SUPERFRAMES(
            783, echoed(INDEX, COUNT).then(TOTAL, counted("superframes", COUNT, SUPERFRAME, SLOTS, SUPERFRAME_FLAGS))),
    READ_LINKS(
            784,
            echoed(LONG_INDEX, COUNT)
                    .then(
                            LONG_TOTAL,
                            counted(
                                    "links",
                                    COUNT,
                                    SUPERFRAME,
                                    SLOT,
                                    CHANNEL_OFFSET,
                                    NEIGHBOUR,
                                    LINK_OPTIONS,
                                    LINK_KIND))),
    READ_GRAPHS(785, echoed(INDEX).then(TOTAL, GRAPH, COUNT, counted("neighbours", COUNT, NEIGHBOUR))),
    READ_NEIGHBOUR_FLAGS(786, echoed(NEIGHBOUR).then(NEIGHBOUR_FLAGS)),
    REPORT_SIGNAL_LEVELS(787, echoed(INDEX, COUNT).then(TOTAL, counted("neighbours", COUNT, NEIGHBOUR, RSL_DBM))),
    ALARM_PATH_DOWN(788, reads(NEIGHBOUR)),
    ALARM_SOURCE_ROUTE_FAILED(789, reads(NEIGHBOUR, PACKET_MIC)),
    ALARM_GRAPH_ROUTE_FAILED(790, reads(GRAPH)),
    ALARM_TRANSPORT_FAILED(791, reads(PEER)),
    WRITE_UTC_MAPPING(793, echoed(DATE, TIME_OF_DAY)),
    READ_UTC_MAPPING(794, reads(DATE, TIME_OF_DAY)),
    WRITE_TIMER(795, echoed(TIMER, INTERVAL_MS)),
    READ_TIMER(796, echoed(TIMER).then(INTERVAL_MS)),
    WRITE_RADIO_POWER(797, echoed(POWER_DBM)),
    READ_RADIO_POWER(798, reads(POWER_DBM)),
    REQUEST_SERVICE(799, echoed(SERVICE, SERVICE_FLAGS, DOMAIN, PEER, PERIOD).then(ROUTE)),
    READ_SERVICES(
            800,
            echoed(INDEX, COUNT)
                    .then(TOTAL, counted("services", COUNT, SERVICE, SERVICE_FLAGS, DOMAIN, PEER, PERIOD, ROUTE))),
    DELETE_SERVICE(801, echoed(SERVICE, REASON).then(ENTRIES_LEFT)),
    READ_ROUTES(
            802,
            echoed(INDEX, COUNT)
                    .then(TOTAL, ENTRIES_LEFT, counted("routes", COUNT, ROUTE, PEER, GRAPH, HAS_SOURCE_ROUTE))),
    READ_SOURCE_ROUTE(803, echoed(ROUTE).then(COUNT, counted("hops", COUNT, NICKNAME))),
    READ_CCA_MODE(804, reads(CCA_MODE)),
    WRITE_CCA_MODE(805, echoed(CCA_MODE)),
    READ_HANDHELD_SUPERFRAME(806, reads(SUPERFRAME, SLOTS, SUPERFRAME_FLAGS)),
    WRITE_HANDHELD_MODE(807, echoed(SUPERFRAME, SUPERFRAME_FLAGS)),
    READ_TTL(808, reads(TTL)),
    WRITE_TTL(809, echoed(TTL)),
    READ_JOIN_PRIORITY(810, reads(JOIN_PRIORITY)),
    WRITE_JOIN_PRIORITY(811, echoed(JOIN_PRIORITY)),
    READ_RECEIVE_PRIORITY(812, reads(RECEIVE_PRIORITY)),
    WRITE_RECEIVE_PRIORITY(813, echoed(RECEIVE_PRIORITY)),
    READ_DEVICE_LIST(
            814, echoed(DEVICE_LIST, COUNT, LONG_INDEX).then(LONG_TOTAL, counted("devices", COUNT, UNIQUE_ID))),
    ADD_TO_DEVICE_LIST(815, echoed(DEVICE_LIST, UNIQUE_ID).then(LONG_ENTRIES_LEFT)),
    DELETE_FROM_DEVICE_LIST(816, echoed(DEVICE_LIST, UNIQUE_ID).then(LONG_ENTRIES_LEFT)),
    READ_CHANNEL_MAP(817, reads(CHANNEL_MAP_BITS, CHANNEL_MAP, PENDING_CHANNEL_MAP)),
    WRITE_CHANNEL_MAP(818, echoed(CHANNEL_MAP_BITS, CHANNEL_MAP)),
    READ_BACKOFF_EXPONENT(819, reads(BACKOFF_EXPONENT)),
    WRITE_BACKOFF_EXPONENT(820, echoed(BACKOFF_EXPONENT)),
    WRITE_ACCESS_MODE(821, echoed(ACCESS_MODE)),
    READ_ACCESS_MODE(822, reads(ACCESS_MODE)),
    REQUEST_SESSION(823, echoed(PEER).then(PEER_COUNTER, KEY)),

    // Gateway commands.
    READ_DEVICE_BY_UNIQUE_ID(832, echoed(UNIQUE_ID).then(NICKNAME, LONG_TAG)),
    READ_DEVICE_NEIGHBOURS(
            833,
            echoed(UNIQUE_ID, INDEX, COUNT)
                    .then(counted("neighbours", COUNT, NEIGHBOUR, RSL_DBM, TOTAL_SENT, TOTAL_FAILED, TOTAL_RECEIVED))),
    READ_DEVICE_GRAPHS(
            834,
            echoed(UNIQUE_ID, LONG_INDEX)
                    .then(LONG_TOTAL, GRAPH, LONG_COUNT, counted("neighbours", LONG_COUNT, NEIGHBOUR))),
    READ_BURST_LIST(835, echoed(UNIQUE_ID).then(COUNT, counted("commands", COUNT, COMMAND, TOTAL_RECEIVED))),
    FLUSH_CACHE(836, echoed(UNIQUE_ID)),
    WRITE_NOTIFICATION_MASK(837, echoed(UNIQUE_ID, NOTIFICATIONS)),
    READ_NOTIFICATION_MASK(838, echoed(UNIQUE_ID).then(NOTIFICATIONS)),
    NOTIFY_CHANGE(839, echoed(UNIQUE_ID).then(COUNT, counted("commands", COUNT, COMMAND))),
    READ_DEVICE_STATISTICS(
            840,
            echoed(UNIQUE_ID)
                    .then(
                            GRAPHS,
                            SUPERFRAMES,
                            LINKS,
                            NEIGHBOURS,
                            MEAN_LATENCY,
                            JOINS,
                            DATE,
                            TIME_OF_DAY,
                            TOTAL_GENERATED,
                            TOTAL_TERMINATED,
                            TOTAL_LINK_MIC_FAILURES,
                            TOTAL_NETWORK_MIC_FAILURES,
                            TOTAL_CRC_ERRORS,
                            COUNTERS_MISSED_BY_DEVICE,
                            COUNTERS_MISSED_BY_GATEWAY,
                            LATENCY_DEVIATION)),
    READ_DEVICE_BY_NICKNAME(841, echoed(NICKNAME).then(UNIQUE_ID, LONG_TAG)),
    WRITE_SCHEDULING_FLAGS(842, echoed(UNIQUE_ID, SCHEDULING_FLAGS)),
    READ_SCHEDULING_FLAGS(843, echoed(UNIQUE_ID).then(SCHEDULING_FLAGS)),
    READ_NETWORK_CONSTRAINTS(844, reads(NETWORK_FLAGS, REQUESTS_PER_10_S)),
    WRITE_NETWORK_CONSTRAINTS(845, echoed(NETWORK_FLAGS, REQUESTS_PER_10_S)),

    // Commands that only the network manager may send.
    DISCONNECT(960, echoed(REASON)),
    WRITE_NETWORK_KEY(961, echoed(KEY, OPTIONAL, EXECUTION_ASN)),
    WRITE_NICKNAME(962, echoed(NICKNAME)),
    WRITE_SESSION(
            963,
            takes(SESSION_TYPE, PEER, UNIQUE_ID, PEER_COUNTER, KEY, RESERVED, OPTIONAL, EXECUTION_ASN)
                    .gives(SESSION_TYPE, PEER, UNIQUE_ID, PEER_COUNTER, KEY, ENTRIES_LEFT, OPTIONAL, EXECUTION_ASN)),
    DELETE_SESSION(964, echoed(SESSION_TYPE, PEER).then(ENTRIES_LEFT)),
    WRITE_SUPERFRAME(
            965,
            takes(SUPERFRAME, SLOTS, SUPERFRAME_FLAGS, RESERVED, OPTIONAL, EXECUTION_ASN)
                    .gives(SUPERFRAME, SLOTS, SUPERFRAME_FLAGS, ENTRIES_LEFT, OPTIONAL, EXECUTION_ASN)),
    DELETE_SUPERFRAME(966, echoed(SUPERFRAME).then(ENTRIES_LEFT)),
    ADD_LINK(
            967,
            echoed(SUPERFRAME, SLOT, CHANNEL_OFFSET, NEIGHBOUR, LINK_OPTIONS, LINK_KIND)
                    .then(LONG_ENTRIES_LEFT)),
    DELETE_LINK(968, echoed(SUPERFRAME, SLOT, NEIGHBOUR).then(LONG_ENTRIES_LEFT)),
    ADD_GRAPH_EDGE(969, echoed(GRAPH, NEIGHBOUR).then(ENTRIES_LEFT)),
    DELETE_GRAPH_EDGE(970, echoed(GRAPH, NEIGHBOUR).then(ENTRIES_LEFT)),
    WRITE_NEIGHBOUR_FLAGS(971, echoed(NEIGHBOUR, NEIGHBOUR_FLAGS)),
    SUSPEND(972, echoed(EXECUTION_ASN, RESUME_ASN)),
    WRITE_SERVICE(
            973, echoed(SERVICE, SERVICE_FLAGS, DOMAIN, PEER, PERIOD, ROUTE).then(ENTRIES_LEFT)),
    WRITE_ROUTE(974, echoed(ROUTE, PEER, GRAPH).then(ENTRIES_LEFT)),
    DELETE_ROUTE(975, echoed(ROUTE).then(ENTRIES_LEFT)),
    WRITE_SOURCE_ROUTE(
            976, echoed(ROUTE, COUNT, counted("hops", COUNT, NICKNAME)).then(ENTRIES_LEFT)),
    DELETE_SOURCE_ROUTE(977, echoed(ROUTE));

    private static final Map<Integer, CommandType> BY_NUMBER =
            Arrays.stream(values()).collect(Collectors.toUnmodifiableMap(CommandType::number, type -> type));

    private final int number;

    @SuppressWarnings("ImmutableEnumChecker") // Records of unmodifiable lists, which the checker cannot see through.
    private final Exchange exchange;

    private record Exchange(Layout request, Layout response) {
        Exchange gives(Part... parts) {
            return new Exchange(request, Layout.of(parts));
        }

        Exchange then(Part... parts) {
            return new Exchange(request, response.then(parts));
        }
    }

    CommandType(int number, Exchange exchange) {
        this.number = number;
        this.exchange = exchange;
    }

    public static CommandType of(int number) {
        return BY_NUMBER.getOrDefault(number, UNKNOWN);
    }

    public int number() {
        return number;
    }

    /** A request without fields. */
    public Command request() {
        return request(new Values());
    }

    public Command request(Values values) {
        return Command.request(number, emit(false, values));
    }

    /** A successful response, or a report that nobody asked for. */
    public Command response(Values values) {
        return response(ResponseCode.SUCCESS, values);
    }

    /** A response with data, as a warning has. */
    public Command response(int responseCode, Values values) {
        return Command.response(number, responseCode, emit(true, values));
    }

    private byte[] emit(boolean response, Values values) {
        OctetWriter out = new OctetWriter();
        layout(response).write(values, out);
        return out.toByteArray();
    }

    Layout layout(boolean response) {
        return response ? exchange.response : exchange.request;
    }

    boolean mayHoldKey() {
        return exchange.response.fields().anyMatch(Field::isSecret);
    }

    private static Exchange takes(Part... request) {
        return new Exchange(Layout.of(request), Layout.of());
    }

    private static Exchange reads(Part... response) {
        return takes().gives(response);
    }

    /** The response repeats the request. */
    private static Exchange echoed(Part... request) {
        return takes(request).gives(request);
    }

    private static Part list(String name, Part... entry) {
        return new Part.Entries(name, null, Layout.of(entry));
    }

    private static Part counted(String name, Field<Integer> count, Part... entry) {
        return new Part.Entries(name, count, Layout.of(entry));
    }

    /** HART 5 devices stop after the device id. */
    private static Part[] identity() {
        return new Part[] {
            EXPANSION_CODE,
            DEVICE_TYPE,
            REQUEST_PREAMBLES,
            HART_REVISION,
            DEVICE_REVISION,
            SOFTWARE_REVISION,
            HARDWARE_AND_SIGNALLING,
            DEVICE_FLAGS,
            DEVICE_ID,
            OPTIONAL,
            RESPONSE_PREAMBLES,
            LAST_VARIABLE,
            CHANGE_COUNTER,
            EXTENDED_STATUS,
            MANUFACTURER,
            DISTRIBUTOR,
            DEVICE_PROFILE
        };
    }
}
