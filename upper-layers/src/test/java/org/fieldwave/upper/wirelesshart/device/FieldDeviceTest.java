package org.fieldwave.upper.wirelesshart.device;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.fieldwave.upper.gateway.ProcessValue;
import org.fieldwave.upper.wirelesshart.bench.Bench;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Units;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;
import org.fieldwave.upper.wirelesshart.service.BlockClient;
import org.fieldwave.upper.wirelesshart.service.BlockPort;
import org.fieldwave.upper.wirelesshart.service.Variable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A field device as a host sees it through the gateway. */
class FieldDeviceTest {
    private static final long ID = 0x1122_000001L;

    private final Bench bench = new Bench();
    private final Bench.Radio radio = bench.radio(ID);
    private final List<Double> setpoints = new ArrayList<>();
    private double celsius = 20;
    private int samples;
    private final Instrument instrument = Instrument.fieldDevice(ID, "TT-101")
            .measures(Variable.of("degC", this::sample).within(0, 200))
            .takesSetpoint("%", setpoints::add);

    private double sample() {
        samples++;
        return celsius;
    }

    private FieldDevice start() {
        FieldDevice device = FieldDevice.start(bench.host, radio, instrument);
        bench.run(3);
        return device;
    }

    private static Command burst(Codes.Publishing where) {
        return CommandType.CONTROL_BURST.request(
                Values.of(Field.PUBLISHING, where).set(Field.BURST_MESSAGE, 0));
    }

    private int conditions() {
        return bench.read(ID, CommandType.READ_ADDITIONAL_STATUS.request()).get(Field.STANDARD_STATUS_3);
    }

    @ParameterizedTest
    @ValueSource(
            ints = {
                0, 1, 2, 3, 6, 7, 8, 9, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 38, 41, 42, 48, 54, 59, 78, 79,
                90, 103, 104, 105, 106, 107, 108, 109, 115, 116, 117, 118, 119
            })
    void implementsTheUniversalCommandsAndTable1(int number) {
        start();

        Command response = bench.ask(ID, Command.request(number, new byte[32]));

        assertThat(response.responseCode()).isNotIn(ResponseCode.NOT_IMPLEMENTED, ResponseCode.DELAY_DEAD);
        assertThat(response.values().isPresent()).isEqualTo(response.succeeded());
    }

    @Test
    void publishesEachSampleOnceAndHostsReadTheLatest() {
        instrument.publishesEvery(Duration.ofSeconds(4));
        start();
        bench.run(40);

        assertThat(bench.read(ID, CommandType.READ_LOOP_CURRENT.request()).get(Field.PERCENT_OF_RANGE))
                .isEqualTo(10f);
        assertThat(bench.values)
                .hasSize(10)
                .hasSize(samples)
                .allSatisfy(value -> assertThat(value)
                        .isEqualTo(new ProcessValue("TT-101", "pv", 20, "degC", true, value.timeNs())));
    }

    @ParameterizedTest
    @CsvSource({
        "WINDOW, 5, '20,26,12,12'",
        "RISING, 25, '20,26,27,12'",
        "FALLING, 20, '20,12,12,12,12,12,12,12,12,12,12'",
        "ON_CHANGE, 0, '20,22,26,27,12,12'"
    })
    void publishesWhenTriggeredAndAtTheLongestPeriod(Codes.Trigger trigger, double level, String expected) {
        instrument.publishesEvery(Duration.ofSeconds(4)).publishesOn(trigger, level, Duration.ofSeconds(32));
        start();
        for (double value : new double[] {20, 22, 22, 26, 27, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12}) {
            celsius = value;
            bench.run(4);
        }

        assertThat(bench.values.stream()
                        .map(value -> Integer.toString((int) value.value()))
                        .collect(Collectors.joining(",")))
                .isEqualTo(expected);
    }

    @Test
    void aHostSetsUpABurstThatOutlastsAReset() {
        start();
        Values timing = Values.of(Field.BURST_MESSAGE, 0)
                .set(Field.PERIOD, Duration.ofSeconds(3))
                .set(Field.LONGEST_PERIOD, Duration.ZERO);
        Command rounded = bench.ask(ID, CommandType.WRITE_BURST_PERIOD.request(timing));
        assertThat(rounded.responseCode()).isEqualTo(ResponseCode.NEAREST_VALUE);
        assertThat(rounded.values().orElseThrow().get(Field.PERIOD)).isEqualTo(Duration.ofSeconds(4));
        bench.read(ID, CommandType.WRITE_BURST_COMMAND.request(timing.set(Field.COMMAND, 3)));
        assertThat(bench.ask(ID, CommandType.WRITE_BURST_COMMAND.request(timing.set(Field.COMMAND, 42)))
                        .succeeded())
                .isFalse();
        bench.read(ID, burst(Codes.Publishing.WIRELESS));
        bench.read(ID, CommandType.RESET_DEVICE.request());
        bench.run(10);

        assertThat(bench.table.values()).extracting(ProcessValue::variable).containsExactly("pv", "sv");
        assertThat(radio.services).containsExactly(0);
        bench.read(ID, burst(Codes.Publishing.OFF));
        assertThat(radio.services).isEmpty();
    }

    @Test
    void startsADelayedResponseOnlyAtThreeQuartersOfTheReplyTime() {
        bench.managerDelay = Duration.ofSeconds(50);
        FieldDevice device = start();
        long asked = bench.host.nowNs();
        List<String> replies = new ArrayList<>();
        for (int n = 0; n < 3; n++) {
            Command response = bench.await(reply -> device.answer(burst(Codes.Publishing.WIRELESS), reply));
            replies.add(response.responseCode() + " at " + (bench.host.nowNs() - asked) / 1e9);
        }

        assertThat(replies).containsExactly("33 at 22.5", "34 at 45.0", "0 at 50.0");
    }

    @Test
    void neverPublishesFasterThanGrantedAndSaysSo() {
        bench.grant = asked -> Optional.of(asked.multipliedBy(4));
        instrument.publishesEvery(Duration.ofSeconds(1));
        start();
        bench.run(40);

        assertThat(bench.values).hasSize(10);
        assertThat(conditions()).isEqualTo(0x01);
    }

    @Test
    void refusesToPublishWithoutBandwidth() {
        bench.grant = _ -> Optional.empty();
        start();

        assertThat(bench.ask(ID, burst(Codes.Publishing.WIRELESS)).succeeded()).isFalse();
        bench.run(200);
        assertThat(bench.values).isEmpty();
        assertThat(conditions()).isEqualTo(0x01);
    }

    @Test
    void repeatsAnEventUntilItIsAcknowledgedAndIgnoresABounce() {
        instrument.reportsEvents();
        FieldDevice device = start();
        bench.read(
                ID,
                CommandType.WRITE_SUBSCRIPTION.request(
                        Values.of(Field.UNIQUE_ID, 0L).set(Field.SUBSCRIPTION, 1)));
        device.setStatus(1);
        bench.run(1);
        device.setStatus(0);
        bench.run(5);
        assertThat(bench.publications).isEmpty();

        device.setStatus(2);
        bench.run(70);
        assertThat(bench.publications).hasSize(3);
        Values event = bench.publications.getFirst().command().values().orElseThrow();
        assertThat(event.get(Field.ADDITIONAL_STATUS)).startsWith(0, 0, 0, 0, 0, 2);

        bench.read(ID, CommandType.ACKNOWLEDGE_EVENT.request(event));
        bench.run(300);
        assertThat(bench.publications).hasSize(3);
    }

    @Test
    void takesSetpointsAndForcedValues() {
        start();
        assertThat(bench.table.writeSetpoint("tt-101", 42.5)).isCompletedWithValue(true);
        assertThat(bench.table.writeSetpoint("nobody", 1)).isCompletedWithValue(false);
        Values force = Values.of(Field.VARIABLE, 0)
                .set(Field.FIXED, 1)
                .set(Field.UNITS, Units.code("degC"))
                .set(Field.VALUE, 250f)
                .set(Field.VARIABLE_STATUS, 0);
        bench.read(ID, CommandType.WRITE_VARIABLE.request(force));

        TokenFrame read = bench.exchange(
                TokenFrame.request(TokenFrame.Target.ofUniqueId(ID), CommandType.READ_DYNAMIC_VARIABLES.request()));

        assertThat(setpoints).containsExactly(42.5);
        assertThat(read.command().values().orElseThrow().each(Field.VALUE)).containsExactly(250f, 42.5f);
        assertThat(Field.DEVICE_STATUS.show(read.deviceStatus()))
                .hasToString("[primary-variable-out-of-limits, more-status]");
    }

    @Property(seed = "1", tries = 20)
    void transfersBlocksBothWays(@ForAll @Size(max = 300) byte[] down, @ForAll @Size(min = 1, max = 300) byte[] up) {
        Bench net = new Bench();
        ByteArrayOutputStream loaded = new ByteArrayOutputStream();
        Instrument logger =
                Instrument.fieldDevice(ID, "VT-1").transfersBlocks(3, new BlockPort(() -> up, loaded::writeBytes));
        FieldDevice device = FieldDevice.start(net.host, net.radio(ID), logger);
        net.run(3);

        Optional<byte[]> fetched = net.await(result -> BlockClient.exchange(net.peer(ID), 3, down, result));
        assertThat(fetched).contains(up);
        assertThat(loaded.toByteArray()).isEqualTo(down);

        assertThat(net.<Boolean>await(arrived -> device.sendBlock(1, up, arrived)))
                .isTrue();
        Optional<byte[]> posted =
                net.await(result -> BlockClient.exchange(net.peer(Bench.GATEWAY), 1, new byte[0], result));
        assertThat(posted).contains(up);
    }
}
