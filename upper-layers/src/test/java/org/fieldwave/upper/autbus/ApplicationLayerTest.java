package org.fieldwave.upper.autbus;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.mac.autbus.clock.BusClock;
import org.fieldwave.mac.autbus.frame.Service;
import org.fieldwave.mac.autbus.link.TerminalNode;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.mac.autbus.plan.ChannelRequest;
import org.fieldwave.mac.autbus.table.Limit;
import org.fieldwave.mac.autbus.type.DataType;
import org.fieldwave.mac.autbus.type.LinkStatus;
import org.fieldwave.mac.autbus.type.Outcome;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.upper.autbus.layer.EthernetBridge;
import org.fieldwave.upper.autbus.layer.ResourceService;
import org.fieldwave.upper.autbus.layer.Urgency;
import org.fieldwave.upper.autbus.message.AppStatus;
import org.fieldwave.upper.autbus.message.IpEntry;
import org.fieldwave.upper.autbus.message.MacEntry;
import org.fieldwave.upper.autbus.message.NetworkId;
import org.fieldwave.upper.autbus.message.Operation;
import org.fieldwave.upper.autbus.message.Result;
import org.junit.jupiter.api.Test;

class ApplicationLayerTest {
    private static final int DATA_ID = 7;

    private final BenchBus bus = new BenchBus(3);

    private static String hex(Result<byte[]> result) {
        return result.value()
                .map(HexFormat.of()::formatHex)
                .orElse(result.status().name());
    }

    private String call(Operation operation, String body) {
        return hex(bus.await(confirm -> bus.node(1)
                .data()
                .call(
                        true,
                        Urgency.ACYCLIC,
                        BenchBus.id(2),
                        operation,
                        DATA_ID,
                        HexFormat.of().parseHex(body),
                        confirm)));
    }

    private String read(int index) {
        return hex(bus.await(confirm -> bus.node(0).readParameter(BenchBus.id(2), index, confirm)));
    }

    private AppStatus write(int index, int... octets) {
        OctetWriter value = new OctetWriter();
        IntStream.of(octets).forEach(value::u8);
        return bus.await(confirm -> bus.node(0).writeParameter(BenchBus.id(2), index, value.toByteArray(), confirm));
    }

    private String manage(Operation operation, byte[] body) {
        return hex(bus.await(confirm ->
                bus.node(1).data().call(true, Urgency.MANAGEMENT, NetworkId.MANAGEMENT, operation, 0, body, confirm)));
    }

    @Test
    void aClientWorksOnAServersDataArea() {
        assertThat(call(Operation.READ, "")).isEqualTo("ERR_NOTEXIST");
        bus.node(2).data().area().define(DATA_ID, new byte[] {0x11, 0x22}, _ -> {});

        assertThat(call(Operation.QUERY, "")).isEqualTo("00000002");
        call(Operation.WRITE, "aa");
        assertThat(call(Operation.READ, "")).isEqualTo("aa22");
        call(Operation.UPDATE, "00ff" + "0f0f");
        assertThat(call(Operation.READ_AND_CLEAR, "")).isEqualTo("a02f");
        assertThat(call(Operation.READ, "")).isEqualTo("0000");
        call(Operation.RESET, "");
        assertThat(call(Operation.WRITE, "aabbcc")).isEqualTo("ERR_INVALIDPARA");
        assertThat(call(Operation.READ, "")).isEqualTo("1122");
        call(Operation.CLEAR_AND_WRITE, "33");
        assertThat(call(Operation.READ, "")).isEqualTo("3300");
    }

    @Test
    void subscribersGetWhatIsPushedAndWhatTheyPull() {
        List<String> got = new ArrayList<>();
        IntStream.of(1, 2, 3).forEach(n -> bus.node(n).data().subscribe(DATA_ID, data -> got.add(n + ":" + data[0])));
        bus.node(1).data().area().provide(DATA_ID, () -> new byte[] {6});

        AppStatus pushed = bus.await(confirm -> bus.node(0)
                .data()
                .push(Service.CLMDTA, 0x60, NetworkId.ofGroup(1, 0), DATA_ID, new byte[] {5}, confirm));
        AppStatus pulled =
                bus.await(confirm -> bus.node(3).data().pull(Urgency.NON_REAL_TIME, BenchBus.id(1), DATA_ID, confirm));

        assertThat(List.of(pushed, pulled)).containsOnly(AppStatus.SUCCESS);
        assertThat(got).containsExactly("1:5", "2:5", "3:6");
    }

    @Test
    void parametersAreReadAndWrittenByIndex() {
        assertThat(read(0x0000)).isEqualTo("0002");
        assertThat(read(0x0001)).as("a member of group 253").isEqualTo("8000");
        assertThat(read(0x0103)).as("RS mode 5, rate 2/3").isEqualTo("29");
        assertThat(read(0x0608)).as("symbols of the default channel").isEqualTo("0001");
        assertThat(read(0x0610)).isEqualTo("ERR_NOTEXIST");
        assertThat(read(0x2100)).isEqualTo("01000200");
        assertThat(DataType.DATE2000
                        .decode(HexFormat.of().parseHex(read(0x2002)))
                        .orElseThrow())
                .hasYear(2023)
                .hasMonthValue(11);

        assertThat(write(0x1107, 3)).isEqualTo(AppStatus.SUCCESS);
        assertThat(bus.link(2).setup().limits().get(Limit.DATA_RETRIES)).isEqualTo(3);
        assertThat(write(0x1107, 1, 2)).isEqualTo(AppStatus.ERR_INVALIDPARA);
        assertThat(write(0x1000, 0, 0, 0, 2)).isEqualTo(AppStatus.ERR_NOTSUPPORT);
    }

    @Test
    void everyTableOfClause6CanBeRead() {
        Map<Integer, Integer> lastByFirst = Map.of(
                0x0000, 0x0003, 0x0100, 0x010A, 0x0200, 0x0206, 0x0400, 0x0403, 0x0500, 0x0501, 0x0600, 0x0609, 0x1002,
                0x1006, 0x1100, 0x110A, 0x2000, 0x2008, 0x2100, 0x210A);

        lastByFirst.forEach((first, last) -> assertThat(IntStream.rangeClosed(first, last))
                .allMatch(index -> bus.link(2).table().read(index).status().isSuccess()));
    }

    @Test
    void busDomainsKeepDataAndEthernetApart() {
        List<Integer> heardBy = new ArrayList<>();
        List<EthernetBridge> bridges = IntStream.rangeClosed(0, 3)
                .mapToObj(n -> new EthernetBridge(bus.node(n), _ -> heardBy.add(n)))
                .toList();
        bus.node(2).data().area().define(DATA_ID, new byte[1], _ -> {});
        assertThat(call(Operation.READ, "")).isEqualTo("00");

        AppStatus moved =
                bus.await(confirm -> bus.node(0).addressing().setId(BenchBus.id(2), new NetworkId(2, 2, 0), confirm));
        bridges.get(1).send(new byte[60]);
        bus.run(20);

        assertThat(moved).isEqualTo(AppStatus.SUCCESS);
        assertThat(heardBy).containsExactly(0, 3);
        assertThat(call(Operation.READ, "")).isEqualTo("ERR_NOTEXIST");
        assertThat(bus.<Result<Integer>>await(
                                confirm -> bus.node(1).addressing().resolve(new NetworkId(2, 2, 0), confirm))
                        .status())
                .isEqualTo(AppStatus.ERR_NOTEXIST);
        assertThat(bus.<Result<Integer>>await(
                                confirm -> bus.node(0).addressing().resolve(new NetworkId(2, 2, 0), confirm))
                        .value())
                .contains(2);
    }

    @Test
    void theMappingTablesFollowTheDevices() {
        IpEntry entry = bus.<Result<IpEntry>>await(
                        confirm -> bus.node(1).addressing().queryIp(BenchBus.id(3), confirm))
                .value()
                .orElseThrow();
        assertThat(List.of(entry.ipv4(), entry.ipv4Mask(), entry.mac())).containsExactly(0xC0000204L, 0xFFFFFF00L, 4L);
        assertThat(manage(Operation.ADD_IP_ENTRY, IpEntry.TYPE.encode(entry.of(BenchBus.id(9), true))))
                .as("a taken address")
                .isEqualTo("FAILED");
        assertThat(manage(Operation.ADD_MAC_ENTRY, MacEntry.TYPE.encode(new MacEntry(BenchBus.id(3), 9, false, 0, 99))))
                .as("a taken id")
                .isEqualTo("FAILED");

        ((TerminalNode) bus.link(3)).leave();
        bus.run(10);

        assertThat(bus.<Result<IpEntry>>await(
                                confirm -> bus.node(1).addressing().queryIp(BenchBus.id(3), confirm))
                        .value()
                        .orElseThrow()
                        .valid())
                .isFalse();
        assertThat(manage(Operation.DELETE_MAC_ENTRY, NetworkId.TYPE.encode(BenchBus.id(3))))
                .isEmpty();
        assertThat(manage(Operation.QUERY_MAC_ENTRY, NetworkId.TYPE.encode(BenchBus.id(3))))
                .isEqualTo("ERR_NOTEXIST");
    }

    @Test
    void timeAndResourcesCanBeAskedAbout() {
        ChannelRequest fixed = new ChannelRequest(0x41, 0, 30, 250, Optional.of(WorkingMode.A9), 0);
        bus.<Outcome<Channel>>await(confirm -> bus.node(2).resources().apply(fixed, confirm));

        assertThat(bus.<Outcome<Channel>>await(
                                confirm -> bus.node(2).resources().apply(fixed, confirm))
                        .status())
                .isEqualTo(LinkStatus.DLMS_NOT_SUPPORT);
        assertThat(bus.<Result<List<ResourceService.Resource>>>await(
                                confirm -> bus.node(0).resources().read(BenchBus.id(2), confirm))
                        .value()
                        .orElseThrow())
                .contains(new ResourceService.Resource(Channel.FIRST_DEDICATED, 0x41, 32, 78));
        assertThat(bus.<AppStatus>await(bus.node(2).time()::synchronize)).isEqualTo(AppStatus.SUCCESS);
        assertThat(bus.<Result<BusClock.Quality>>await(
                                confirm -> bus.node(0).time().query(BenchBus.id(2), confirm))
                        .value()
                        .orElseThrow()
                        .signals())
                .isGreaterThan(50);
    }
}
