package org.fieldwave.upper.autbus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.fieldwave.mac.autbus.clock.ClockInterrupt;
import org.fieldwave.mac.autbus.data.DataServices;
import org.fieldwave.mac.autbus.data.Message;
import org.fieldwave.mac.autbus.data.Recipient;
import org.fieldwave.mac.autbus.data.Route;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.Fragments;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.frame.Service;
import org.fieldwave.mac.autbus.frame.ServiceType;
import org.fieldwave.mac.autbus.frame.User;
import org.fieldwave.mac.autbus.link.LinkObserver;
import org.fieldwave.mac.autbus.link.TerminalNode;
import org.fieldwave.mac.autbus.manager.NodeReport;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.mac.autbus.plan.ChannelRequest;
import org.fieldwave.mac.autbus.table.ErrorCounters;
import org.fieldwave.mac.autbus.table.Limit;
import org.fieldwave.mac.autbus.table.LinkError;
import org.fieldwave.mac.autbus.type.DataType;
import org.fieldwave.mac.autbus.type.LinkStatus;
import org.fieldwave.mac.autbus.type.Outcome;
import org.fieldwave.mac.wire.OctetWriter;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The data link layer's services, between nodes. */
class DataLinkTest {
    private static final int TYPE = 0xA8;

    private final BenchBus bus = new BenchBus(3);
    private final List<String> received = new ArrayList<>();

    @BeforeEach
    void echo() {
        for (int node = 0; node <= 3; node++) {
            int at = node;
            bus.link(node).data().serve(User.RAW, new Recipient() {
                @Override
                public void onData(Message message) {
                    received.add(at + ":" + new String(message.data(), StandardCharsets.UTF_8).strip());
                }

                @Override
                public Optional<byte[]> onRequest(Message request) {
                    onData(request);
                    return Optional.of(request.data());
                }
            });
        }
    }

    private static Route route(Service service, int to) {
        return new Route(service, to, TYPE, User.RAW);
    }

    private static byte[] text(Object text, int length) {
        return String.format("%-" + length + "s", text).getBytes(StandardCharsets.UTF_8);
    }

    private static ChannelRequest channelTo(int node, int octets, int uses) {
        return new ChannelRequest(TYPE, node, octets, 500, Optional.empty(), uses);
    }

    private LinkStatus send(Route route, byte[] data) {
        return bus.await(confirm -> bus.link(1).data().send(route, data, confirm));
    }

    private Outcome<Channel> establish(int node, ChannelRequest request) {
        return bus.await(confirm -> bus.link(node).channels().establish(request, confirm));
    }

    @ParameterizedTest
    @EnumSource(names = {"CLMDTA", "CMDTA", "CLMDTRA"})
    void acknowledgedServicesDeliverOnceThroughHeavyLoss(Service service) {
        establish(1, channelTo(2, 600, 0));
        SplittableRandom random = new SplittableRandom(5);
        bus.loses = _ -> random.nextInt(20) == 0;
        List<LinkStatus> statuses = new ArrayList<>();

        for (int n = 0; n < 100; n++) {
            if (service.isExchange()) {
                bus.link(1)
                        .data()
                        .request(route(service, 2), text(n, 20 + n), outcome -> statuses.add(outcome.status()));
            } else {
                bus.link(1).data().send(route(service, 2), text(n, 20 + n), statuses::add);
            }
        }
        bus.run(600);

        List<String> sent = IntStream.range(0, 100).mapToObj(n -> "2:" + n).toList();
        assertThat(statuses).hasSize(100).containsOnly(LinkStatus.DLS_SUCCESS);
        assertThat(received).containsExactlyInAnyOrderElementsOf(sent);
        assertThat(service.isExchange() || received.equals(sent)).as("in order").isTrue();
    }

    @Test
    void theLongestMessageCrossesInFragmentsOnAChannelThatIsAppliedForAndThenLapses() {
        assertThat(send(route(Service.CLMDTA, 2), text("long", DataServices.MAX_OCTETS)))
                .isEqualTo(LinkStatus.DLS_SUCCESS);

        assertThat(received).containsExactly("2:long");
        assertThat(bus.link(1).channels().find(ServiceType.ON_DEMAND)).isPresent();
        bus.run(100);
        assertThat(bus.link(0).view().orElseThrow().channels()).allMatch(Channel::isDefault);
    }

    @Test
    void aMessageThatIsNeverAcknowledgedFailsAfterItsRetriesAndTheNextGoesThrough() {
        bus.link(1).setup().limits().set(Limit.DATA_RETRIES, 2);
        List<byte[]> attempts = new ArrayList<>();
        bus.link(1).observe(new LinkObserver() {
            @Override
            public void onSent(byte[] dlpdu, long frame) {
                attempts.add(dlpdu);
            }
        });
        bus.loses = sender -> sender == 2;

        assertThat(send(route(Service.CLMDTA, 2), text("a", 1))).isEqualTo(LinkStatus.DLS_FAILED);
        assertThat(attempts)
                .filteredOn(dlpdu -> Dlpdu.of(dlpdu).typeCode() == TYPE)
                .hasSize(3);
        bus.loses = _ -> false;
        assertThat(send(route(Service.CLMDTA, 2), text("b", 1))).isEqualTo(LinkStatus.DLS_SUCCESS);
        assertThat(received).containsExactly("2:a", "2:b");
    }

    @Test
    void requestsThatCannotBeMetGetTheStandardsStatus() {
        assertThat(send(route(Service.CMDTNA, 2), new byte[1])).isEqualTo(LinkStatus.DLS_ERR_CONNECT);
        assertThat(send(route(Service.CLMDTA, NodeId.BROADCAST), new byte[1])).isEqualTo(LinkStatus.DLS_ERR_PARA);
        assertThat(send(new Route(Service.CLMDTNA, 2, 7, User.RAW), new byte[1]))
                .isEqualTo(LinkStatus.DLS_ERR_PARA);
        assertThat(send(route(Service.CLMDTNA, 2), new byte[DataServices.MAX_OCTETS + 1]))
                .isEqualTo(LinkStatus.DLS_ERR_DATA);
        ((TerminalNode) bus.link(2)).leave();
        bus.run(10);
        assertThat(send(route(Service.CLMDTA, 2), new byte[1])).isEqualTo(LinkStatus.DLS_DLDE_NO_EXIST);
    }

    @Test
    void aFullQueueRefusesAndUrgentDataPassesIt() {
        List<LinkStatus> statuses = new ArrayList<>();
        for (int n = 0; n <= 256; n++) {
            bus.link(1).data().send(route(Service.CLMDTNA, 2), text(n, 10), statuses::add);
        }
        bus.link(1).data().send(new Route(Service.CLMDTNA, 2, 0x60, User.RAW), text("alarm", 5), _ -> {});
        bus.run(60);

        assertThat(statuses.indexOf(LinkStatus.DLS_FAILED)).isEqualTo(256);
        assertThat(bus.link(1).setup().errors().total(LinkError.BUFFER_OVERFLOW))
                .isEqualTo(1);
        assertThat(received).hasSize(257).startsWith("2:alarm", "2:0");
    }

    @Test
    void groupsAreHeardByTheirMembersAlone() {
        BitSet members = BitSet.valueOf(new long[] {0b1100});
        int group = bus.<Outcome<Integer>>await(
                        confirm -> bus.link(1).channels().requestGroup(members, confirm))
                .result()
                .orElseThrow();
        List<Integer> responders = new ArrayList<>();

        assertThat(send(route(Service.CLMDTA, group), text("hi", 2))).isEqualTo(LinkStatus.DLS_SUCCESS);
        bus.link(3)
                .data()
                .request(
                        route(Service.CLMDTRRNA, 253),
                        text("who", 3),
                        outcome -> responders.add(outcome.result().orElseThrow().source()));
        bus.run(10);

        assertThat(group).isEqualTo(252);
        assertThat(received).containsExactlyInAnyOrder("2:hi", "3:hi", "1:who", "2:who");
        assertThat(responders).containsExactlyInAnyOrder(1, 2);
    }

    @Test
    void thereAreSixteenGroupsAtMost() {
        List<LinkStatus> statuses = LongStream.rangeClosed(16, 31)
                .mapToObj(bits -> bus.<Outcome<Integer>>await(confirm ->
                                bus.link(0).channels().requestGroup(BitSet.valueOf(new long[] {bits}), confirm))
                        .status())
                .toList();

        assertThat(statuses.subList(0, 15)).containsOnly(LinkStatus.DLMS_SUCCESS);
        assertThat(statuses.getLast()).isEqualTo(LinkStatus.DLMS_NO_RESOURCE);
    }

    @Test
    void aRunningChannelLosesNothingToAnUpdateNorToAnotherNodesRefusal() {
        establish(1, channelTo(2, 100, 0));
        AtomicInteger sent = new AtomicInteger();
        bus.link(1)
                .channels()
                .beforeEachPeriod(
                        TYPE,
                        () -> bus.link(1)
                                .data()
                                .send(route(Service.CMDTNA, 2), text(sent.getAndIncrement(), 80), _ -> {}));
        bus.run(5);

        assertThat(establish(3, channelTo(2, 60_000, 0)).status()).isEqualTo(LinkStatus.DLMS_NO_RESOURCE);
        Outcome<Channel> wider = bus.await(confirm -> bus.link(1).channels().update(channelTo(2, 2500, 0), confirm));
        bus.run(10);
        assertThat(bus.link(1).channels().release(TYPE)).isEqualTo(LinkStatus.DLMS_SUCCESS);
        bus.run(10);

        assertThat(wider.result().orElseThrow().extents())
                .as("on both side bands")
                .hasSize(2);
        assertThat(received)
                .hasSizeGreaterThan(20)
                .isEqualTo(
                        IntStream.range(0, sent.get()).mapToObj(n -> "2:" + n).toList());
        assertThat(bus.link(3).setup().errors().total(LinkError.NO_RESOURCE)).isEqualTo(1);
        assertThat(establish(3, channelTo(2, 2500, 0)).status()).isEqualTo(LinkStatus.DLMS_SUCCESS);
    }

    @Test
    void aChannelIsUsedAsOftenAsWasAskedFor() {
        AtomicInteger periods = new AtomicInteger();
        bus.link(1).channels().beforeEachPeriod(TYPE, periods::incrementAndGet);

        establish(1, channelTo(2, 20, 7));
        bus.run(20);

        assertThat(periods).hasValue(7);
        assertThat(bus.link(1).channels().find(TYPE)).isEmpty();
    }

    @Test
    void theManagementNodeQueriesAndDismisses() {
        assertThat(bus.<Outcome<NodeReport>>await(confirm -> bus.manager().query(1, confirm))
                        .result())
                .contains(new NodeReport(1, 1, 0, 0));

        bus.manager().dismiss(1, false);
        bus.manager().dismiss(2, true);
        bus.run(2);
        assertThat(bus.link(2).isJoined()).isFalse();
        bus.run(60);

        assertThat(List.of(bus.link(1).isJoined(), bus.link(2).isJoined())).containsExactly(false, true);
        assertThat(List.of(bus.manager().isOnline(1), bus.manager().isOnline(2)))
                .containsExactly(false, true);
    }

    @Test
    void malformedDlpdusAreCountedAndDroppedAndRaiseAnAlarm() {
        bus.link(2)
                .table()
                .write(ErrorCounters.THRESHOLDS_INDEX + LinkError.MALFORMED.code(), DataType.UINT32.encode(1L));
        byte[] unknownService =
                new Fragments(0).cut(TYPE, 2, 1, new byte[] {-1}, 64).getFirst();
        byte[] falseSource =
                new Fragments(0).cut(TYPE, 2, 3, new byte[] {0x40, 1}, 64).getFirst();

        bus.forge(
                1, new OctetWriter().octets(unknownService).octets(falseSource).toByteArray());
        send(route(Service.CLMDTNA, 2), new byte[1]);
        bus.run(100);

        assertThat(received).isEmpty();
        assertThat(bus.link(2).setup().errors().total(LinkError.MALFORMED)).isEqualTo(2);
        assertThat(bus.log).anyMatch(line -> line.startsWith("node 2 reports 1 alarms"));
    }

    @Test
    void interruptsComeAtWholeUnitsOfBusTime() {
        List<Long> milliseconds = new ArrayList<>();
        List<Long> symbols = new ArrayList<>();

        bus.link(1)
                .interrupt(
                        ClockInterrupt.Unit.MILLISECOND,
                        3,
                        _ -> milliseconds.add(bus.link(0).timeNs()));
        bus.link(2)
                .interrupt(
                        ClockInterrupt.Unit.SYMBOL,
                        65,
                        _ -> symbols.add(bus.link(0).timeNs()));
        bus.run(10);

        assertThat(milliseconds).hasSize(3).allMatch(ns -> (ns + 1) % 1_000_000 <= 2);
        assertThat(symbols.getLast() - symbols.getFirst()).isCloseTo(500_000, within(2L));
    }
}
