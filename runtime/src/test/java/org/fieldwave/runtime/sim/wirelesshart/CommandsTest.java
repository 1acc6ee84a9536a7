package org.fieldwave.runtime.sim.wirelesshart;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.fieldwave.runtime.sim.trial.Trial;
import org.fieldwave.runtime.sim.wirelesshart.Rig.HeldLink;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Commands whose effect shows only in a running network. */
class CommandsTest {
    private static final String SMALL = Trial.text("wirelesshart-small");

    private static String request(int seconds, String action, String device, String... commands) {
        return "\n[[event]]\nat = %d\naction = \"%s\"\ndevice = \"%s\"\ncommands = [\"%s\"]\n"
                .formatted(seconds, action, device, String.join("\", \"", commands));
    }

    private static Command constraints(int flags, int requestsPer10s) {
        return CommandType.WRITE_NETWORK_CONSTRAINTS.request(
                Values.of(Field.NETWORK_FLAGS, flags).set(Field.REQUESTS_PER_10_S, requestsPer10s));
    }

    private static List<HeldLink> dataLinks(Rig rig, String device, int period) {
        return rig.links(device).stream()
                .filter(link ->
                        link.superframe() >= 32 && link.kind() == Codes.LinkKind.NORMAL && link.period() == period)
                .toList();
    }

    @Test
    void aHandheldTalksToTheDeviceBesideItOnTheMaintenanceSuperframe() throws IOException {
        String text = SMALL + "\n[[node]]\nname = \"H\"\nrole = \"handheld\"\n[[link]]\nbetween = [\"H\", \"D\"]\n"
                + request(60, "maintain", "D", "20", "806") + "node = \"H\"\n"
                + request(61, "maintain", "D", "13") + "node = \"H\"\n"
                + request(62, "maintain", "B", "20") + "node = \"H\"\n"
                + request(400, "request", "D", "806");
        Trial trial = Trial.of(text, Trial.seconds(560).loss(0.1));

        assertThat(trial.notes())
                .satisfiesExactly(
                        note -> assertThat(note).contains("D answered H: 20 read-long-tag {long_tag=D}"),
                        note -> assertThat(note).contains("slots=100", "[active, handheld]"),
                        note -> assertThat(note).contains("D answered H: 13 read-tag {"),
                        note -> assertThat(note).contains("D answered a host: 806", "[handheld]"),
                        note -> assertThat(note).contains("B answered H: 807", "dead"));
        assertThat(trial.frames("network.graph_id", "252"))
                .hasSizeGreaterThan(10)
                .allMatch(frame -> frame.is("link.src", frame.get("network.src"))
                        && frame.is("link.dst", frame.get("network.dst")))
                .filteredOn(frame -> frame.is("transport.response", "true"))
                .isNotEmpty()
                .allMatch(frame -> Long.parseLong(frame.get("link.asn")) % 50 == 37);
        assertThat(trial.absent()).isEmpty();
        assertThat(trial.summary().delivered()).isEqualTo(trial.summary().sent());
    }

    @Test
    void aRadioThatIsTurnedDownIsHeardWeaker() {
        Rig rig = new Rig(SMALL, new RunOptions()).runUntil(30);
        IntFunction<Command> write =
                dbm -> rig.ask("B", CommandType.WRITE_RADIO_POWER.request(Values.of(Field.POWER_DBM, dbm)));

        assertThat(write.apply(11).responseCode()).isEqualTo(ResponseCode.TOO_LARGE);
        assertThat(write.apply(-2).responseCode()).isZero();
        rig.runUntil(90);

        assertThat(rig.ask("B", CommandType.READ_RADIO_POWER.request())
                        .values()
                        .orElseThrow()
                        .get(Field.POWER_DBM))
                .isEqualTo(-2);
        Command levels = rig.plant
                .backbone
                .accessPoints()
                .getFirst()
                .execute(CommandType.REPORT_SIGNAL_LEVELS.request(
                        Values.of(Field.INDEX, 0).set(Field.COUNT, 9)));
        assertThat(levels.values().orElseThrow().each(Field.RSL_DBM)).containsExactlyInAnyOrder(-70, -82);
    }

    @Test
    void aFarRouterAdvertisesLessUnlessAHostAsksForMore() throws IOException {
        Trial trial = Trial.of(SMALL + request(50, "request", "A", "770 00 04 e2 00"), Trial.seconds(75));
        IntFunction<Long> inEightSecondsFrom = from -> trial.frames("link.advertisement.join_priority", "3").stream()
                .filter(frame -> frame.ns() / 1e9 >= from && frame.ns() / 1e9 < from + 8)
                .count();

        assertThat(Stream.of(40, 51, 65).map(inEightSecondsFrom::apply)).containsExactly(16L, 32L, 16L);
    }

    @Test
    void networkConstraintsAddATryAndSpareBatteries() {
        Rig rig = new Rig(SMALL.replace("name = \"C\"", "name = \"C\"\nbattery = true"), new RunOptions()).runUntil(60);
        assertThat(dataLinks(rig, "B", 100)).hasSize(2);
        assertThat(rig.links("D")).anyMatch(link -> link.neighbour() == rig.nickname("C"));

        assertThat(rig.askManager(constraints(4, 10)).responseCode()).isEqualTo(ResponseCode.INVALID_SELECTION);
        assertThat(rig.askManager(constraints(3, 10)).responseCode()).isZero();
        rig.runUntil(100);

        assertThat(dataLinks(rig, "B", 100)).hasSize(3);
        assertThat(rig.links("D")).noneMatch(link -> link.neighbour() == rig.nickname("C"));
    }

    @Test
    void aDeviceThatHostsKeepAskingGetsBandwidthForAWhile() {
        String[] reads = Collections.nCopies(20, "12").toArray(String[]::new);
        Rig rig = new Rig(SMALL.replace("250ms", "2s") + request(150, "request", "D", reads), new RunOptions())
                .runUntil(149);
        rig.askManager(constraints(0, 20));

        assertThat(dataLinks(rig, "D", 50)).isEmpty();
        assertThat(dataLinks(rig.runUntil(200), "D", 50))
                .extracting(HeldLink::sends)
                .containsExactlyInAnyOrder(true, false);
        assertThat(dataLinks(rig.runUntil(320), "D", 50)).isEmpty();
    }

    @Test
    void theGatewayKeepsWhatHostsWroteForALaterRun(@TempDir Path folder) throws IOException {
        Trial.of(
                SMALL + request(1, "request", "A", "19 00 00 2a", "88 05"),
                Trial.seconds(2).stateFolder(folder));
        Trial later = Trial.of(
                SMALL + request(1, "request", "A", "16", "74", "0"),
                Trial.seconds(2).stateFolder(folder));

        assertThat(String.join("\n", later.notes())).contains("assembly_number=42", "retries=5", "change_counter=2");
    }
}
