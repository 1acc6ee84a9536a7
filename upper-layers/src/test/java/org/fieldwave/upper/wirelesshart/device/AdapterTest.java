package org.fieldwave.upper.wirelesshart.device;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.fieldwave.upper.gateway.ProcessValue;
import org.fieldwave.upper.wirelesshart.bench.Bench;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.HartDate;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;
import org.fieldwave.upper.wirelesshart.service.IoSystem;
import org.fieldwave.upper.wirelesshart.service.Nameplate;
import org.fieldwave.upper.wirelesshart.service.Peer;
import org.fieldwave.upper.wirelesshart.service.Profile;
import org.fieldwave.upper.wirelesshart.service.Variable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AdapterTest {
    private static final long ADAPTER = 0x1122_000001L;
    private static final long FLOW = 0x2233_000007L;
    private static final long LEVEL = 0x2233_000008L;

    private final Bench bench = new Bench();
    private boolean levelConnected = true;
    private final WiredSlave level = wired(LEVEL, "LT-8", 5, 1.5);
    private final WiredLoop loop = new WiredLoop(
            bench.host,
            List.of(
                    wired(FLOW, "FT-7", 0, 12),
                    (request, response) -> levelConnected && level.hear(request, response)));
    private final FieldDevice adapter = Adapter.start(
            bench.host,
            bench.radio(ADAPTER),
            Instrument.adapter(ADAPTER, "WA-1").publishesSubDeviceEvery(2, Duration.ofSeconds(8)),
            loop);
    private final Handheld handheld = Handheld.start(bench.host, bench.radio(9), Instrument.handheld(9, "HH"));

    private WiredSlave wired(long uniqueId, String tag, int pollingAddress, double value) {
        return WiredSlave.device(
                bench.host,
                new Nameplate(uniqueId, tag, Profile.WIRED_DEVICE, pollingAddress),
                List.of(Variable.of("m", () -> value)));
    }

    @BeforeEach
    void findTheSubDevices() {
        bench.run(60);
    }

    @Test
    void hostsReachSubDevicesAsIfTheyWereOnTheNetwork() {
        assertThat(bench.read(Bench.GATEWAY, CommandType.READ_IO_CAPABILITIES.request())
                        .get(Field.DEVICES_DETECTED))
                .isEqualTo(5);
        assertThat(bench.read(FLOW, CommandType.READ_PRIMARY_VARIABLE.request()).get(Field.VALUE))
                .isEqualTo(12f);
        assertThat(bench.read(FLOW, CommandType.READ_CLOCK.request()).get(Field.DATE))
                .isEqualTo(new HartDate(6, 5, 2030));
        Values found = bench.read(0, CommandType.FIND_BY_LONG_TAG.request(Values.of(Field.LONG_TAG, "LT-8")));
        assertThat(Nameplate.uniqueIdOf(found)).isEqualTo(LEVEL);
    }

    @Test
    void publishesForASubDevice() {
        assertThat(bench.table.values())
                .singleElement()
                .extracting(ProcessValue::device, ProcessValue::value)
                .containsExactly("LT-8", 1.5);
    }

    @Test
    void startsADelayedResponseWithinASecondAndEndsItDeadIfTheSubDeviceIsGone() {
        levelConnected = false;
        Command tunnelled = IoSystem.wrap(
                TokenFrame.request(TokenFrame.Target.ofUniqueId(LEVEL), CommandType.READ_MESSAGE.request()));
        long asked = bench.host.nowNs();

        assertThat(bench.<Command>await(reply -> adapter.answer(tunnelled, reply))
                        .responseCode())
                .isEqualTo(ResponseCode.DELAY_STARTED);
        assertThat(bench.host.nowNs() - asked).isLessThanOrEqualTo(1_000_000_000);
        bench.run(5);
        assertThat(bench.<Command>await(reply -> adapter.answer(tunnelled, reply))
                        .responseCode())
                .isEqualTo(ResponseCode.DELAY_DEAD);
    }

    @Test
    void theGatewayForgetsASubDeviceThatWasRemoved() {
        levelConnected = false;
        bench.run(700);
        bench.read(ADAPTER, CommandType.READ_MESSAGE.request());
        bench.run(10);

        assertThat(bench.ask(
                                Bench.GATEWAY,
                                CommandType.READ_DEVICE_BY_UNIQUE_ID.request(Values.of(Field.UNIQUE_ID, LEVEL)))
                        .succeeded())
                .isFalse();
    }

    @Test
    void yieldsToAnotherPrimaryMasterWhichCannotPollThroughIt() {
        Peer wire = handheld.wired(loop, ADAPTER);
        Command poll = CommandType.POLL_SUB_DEVICE.request(
                Values.of(Field.CARD, 0).set(Field.CHANNEL, 0).set(Field.POLLING_ADDRESS, 5));
        Command provision = CommandType.WRITE_NETWORK_ID.request(Values.of(Field.NETWORK_ID, 3));

        List<Command> responses = bench.await(done ->
                Handheld.askInTurn(wire, List.of(poll, provision, CommandType.READ_ADDITIONAL_STATUS.request()), done));

        assertThat(responses).extracting(Command::responseCode).containsExactly(ResponseCode.ACCESS_RESTRICTED, 0, 0);
        assertThat(responses
                        .getLast()
                        .describeFields(false)
                        .find("standard_status_2")
                        .orElseThrow())
                .hasToString("[duplicate-master]");
        assertThat(Nameplate.uniqueIdOf(bench.read(ADAPTER, poll))).isEqualTo(LEVEL);
    }

    @Test
    void aHandheldMaintainsADeviceAndMayOnlyReadTheGateway() {
        List<Command> responses =
                bench.await(done -> handheld.maintain(ADAPTER, List.of(CommandType.READ_LONG_TAG.request()), done));
        assertThat(responses.getFirst().values().orElseThrow().get(Field.LONG_TAG))
                .isEqualTo("WA-1");

        List<Command> requests = List.of(CommandType.READ_NETWORK_ID.request(), CommandType.RESET_DEVICE.request());
        responses = bench.await(done -> handheld.askGateway(requests, done));
        assertThat(responses).extracting(Command::responseCode).containsExactly(0, ResponseCode.ACCESS_RESTRICTED);
    }
}
