package org.fieldwave.upper.wirelesshart.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fieldwave.upper.wirelesshart.bench.Bench;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.device.FieldDevice;
import org.fieldwave.upper.wirelesshart.device.Instrument;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;
import org.fieldwave.upper.wirelesshart.service.Variable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HostSideTest {
    private static final long ID = 0x1122_000001L;
    private static final Command READ_PV =
            CommandType.READ_VARIABLES_WITH_STATUS.request(new Values().entries(Field.VARIABLE, List.of(0)));

    private final Bench bench = new Bench();

    private Bench.Radio join(long uniqueId, Duration period) {
        Bench.Radio radio = bench.radio(uniqueId);
        FieldDevice.start(
                bench.host,
                radio,
                Instrument.fieldDevice(uniqueId, "PT-" + (uniqueId & 0xFFF))
                        .measures(Variable.of("bar", () -> 2))
                        .publishesEvery(period));
        return radio;
    }

    @Test
    void answersFromTheCacheWhileItIsCurrent() {
        join(ID, Duration.ofSeconds(4));
        bench.run(20);
        bench.sent.clear();

        bench.read(ID, CommandType.READ_UNIQUE_ID.request());
        bench.read(ID, CommandType.READ_LONG_TAG.request());
        bench.read(ID, READ_PV);
        assertThat(bench.sent).isEmpty();

        bench.read(ID, CommandType.CONTROL_BURST.request(Values.of(Field.PUBLISHING, Codes.Publishing.OFF)));
        bench.run(20);
        bench.read(ID, READ_PV);
        assertThat(bench.sent.getLast()).isEqualTo(READ_PV);
    }

    @Test
    void readsADeviceAgainWhenItsConfigurationChanges() {
        join(ID, Duration.ofSeconds(4));
        bench.run(5);

        bench.read(ID, CommandType.WRITE_LONG_TAG.request(Values.of(Field.LONG_TAG, "Kessel ä")));
        bench.run(5);

        assertThat(bench.read(ID, CommandType.READ_UNIQUE_ID.request()).get(Field.CHANGE_COUNTER))
                .isEqualTo(1);
        assertThat(bench.values.getLast().device()).isEqualTo("Kessel ä");
    }

    @Test
    void notifiesNoFasterThanTable6UntilTheMaskIsCleared() {
        join(ID, Duration.ofMillis(100));
        bench.run(3);
        Values mask = Values.of(Field.UNIQUE_ID, ID).set(Field.NOTIFICATIONS, 0x01);

        bench.read(Bench.GATEWAY, CommandType.WRITE_NOTIFICATION_MASK.request(mask));
        bench.run(10);
        bench.read(Bench.GATEWAY, CommandType.WRITE_NOTIFICATION_MASK.request(mask.set(Field.NOTIFICATIONS, 0)));
        bench.run(10);

        assertThat(bench.publications)
                .hasSizeBetween(39, 41)
                .allSatisfy(notice -> assertThat(notice.command().describeFields(false))
                        .hasToString("{unique_id=1122000001, count=1, commands=[{command=9}]}"));
    }

    @Test
    void holdsARequestThenDelaysItAndFailsItIfTheDeviceLeaves() {
        Bench.Radio radio = join(ID, Duration.ofSeconds(4));
        bench.run(5);
        bench.managerDelay = Duration.ofSeconds(15);
        Values second = Values.of(Field.PUBLISHING, Codes.Publishing.WIRELESS).set(Field.BURST_MESSAGE, 1);

        assertThat(bench.ask(ID, CommandType.CONTROL_BURST.request(second)).responseCode())
                .isEqualTo(ResponseCode.DELAY_STARTED);
        bench.read(ID, CommandType.CONTROL_BURST.request(second));

        bench.host.after(Duration.ofSeconds(2), radio::leave);
        assertThat(bench.ask(ID, CommandType.CONTROL_BURST.request(second.set(Field.BURST_MESSAGE, 2)))
                        .responseCode())
                .isEqualTo(ResponseCode.DELAY_DEAD);
    }

    @Test
    void listsTheDevicesOfALargeGatewayAndRelearnsThemAfterAReset() {
        for (int n = 0; n < 250; n++) {
            join(ID + n, Duration.ofMinutes(1));
        }
        bench.run(5);
        bench.read(Bench.GATEWAY, CommandType.RESET_DEVICE.request());
        bench.run(60);

        assertThat(bench.read(Bench.GATEWAY, CommandType.READ_IO_CAPABILITIES.request())
                        .get(Field.DEVICES_DETECTED))
                .isEqualTo(251);
        Values last = bench.read(
                Bench.GATEWAY, CommandType.READ_SUB_DEVICE_IDENTITY.request(Values.of(Field.SUB_DEVICE, 250)));
        assertThat(last.get(Field.LONG_TAG)).isEqualTo("PT-250");
        Values bursts =
                bench.read(Bench.GATEWAY, CommandType.READ_BURST_LIST.request(Values.of(Field.UNIQUE_ID, ID + 249)));
        assertThat(bursts.each(Field.TOTAL_RECEIVED)).containsExactly(1L);
    }

    @ParameterizedTest
    @ValueSource(
            ints = {
                38, 41, 42, 48, 59, 74, 75, 77, 84, 85, 86, 87, 88, 89, 94, 106, 111, 112, 773, 774, 775, 776, 794, 814,
                815, 816, 817, 818, 821, 822, 832, 833, 834, 835, 836, 837, 838, 839, 840, 841, 842, 843, 844, 845
            })
    void implementsTable9(int number) {
        assertThat(bench.ask(Bench.GATEWAY, Command.request(number, new byte[32]))
                        .responseCode())
                .isNotEqualTo(ResponseCode.NOT_IMPLEMENTED);
    }

    @Test
    void cachesTheMessagesOfTable8() {
        List<Bench.Radio> radios = IntStream.range(0, 250)
                .mapToObj(n -> join(ID + n, Duration.ofMinutes(1)))
                .toList();
        bench.run(5);
        List<Command> reads = Stream.concat(
                        Stream.of(
                                        CommandType.READ_UNIQUE_ID,
                                        CommandType.READ_TAG,
                                        CommandType.READ_LONG_TAG,
                                        CommandType.READ_VARIABLE_ASSIGNMENTS)
                                .map(CommandType::request),
                        Stream.of(1, 2, 3, 7, 8, 12).map(number -> Command.request(number, new byte[0])))
                .toList();
        for (int n = 0; n < 250; n++) {
            for (Command read : reads.subList(0, 4)) {
                bench.read(ID + n, read);
            }
        }
        for (Bench.Radio radio : radios) {
            reads.subList(4, 10)
                    .forEach(read -> radio.publish(
                            Codes.Domain.PUBLISH, List.of(Command.response(read.number(), 0, new byte[24]))));
        }
        bench.run(1);
        bench.sent.clear();

        for (int n = 0; n < 250; n++) {
            for (Command read : reads) {
                bench.hosts.request(
                        new HostClient(_ -> {}),
                        TokenFrame.request(TokenFrame.Target.ofUniqueId(ID + n), read),
                        _ -> {});
            }
        }
        assertThat(bench.sent).isEmpty();
    }

    @Test
    void isBusyWithoutPower() {
        bench.hosts.detach();

        assertThat(bench.ask(Bench.GATEWAY, CommandType.READ_UNIQUE_ID.request())
                        .responseCode())
                .isEqualTo(ResponseCode.BUSY);
    }
}
