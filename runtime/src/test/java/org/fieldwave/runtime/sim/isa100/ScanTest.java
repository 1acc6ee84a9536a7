package org.fieldwave.runtime.sim.isa100;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.fieldwave.runtime.sim.trial.Trial;
import org.fieldwave.runtime.sim.trial.Trial.Sent;
import org.junit.jupiter.api.Test;

class ScanTest {
    private static final long ANSWER_NS = 3_000_000;

    /** The device comes late, when the gateway seldom advertises in the common slots. */
    private static Trial late(String scan, int seed) throws IOException {
        return Trial.of("""
                protocol = "isa100"
                node = [{ name = "GW", role = "gateway" }, { name = "D", role = "io", start = "100s", scan = "%s" }]
                """.formatted(scan), Trial.seconds(200).seed(seed));
    }

    /** The device's first frame after its scan. */
    private static long firstPollNs(Trial trial) {
        return trial.frames("link.type", "poll").getFirst().ns();
    }

    /** Whether the scan ended with an advertisement that stood in the place of a solicitation's acknowledgement. */
    private static boolean endedWithAnAnswer(Trial trial) {
        Sent solicitation = trial.frames("link.type", "solicitation").getLast();
        Sent next = trial.frames().get(trial.frames().indexOf(solicitation) + 1);
        return solicitation.is("link.solicitation.subnet_id", "0100")
                && next.is("link.type", "advertisement")
                && next.channel() == solicitation.channel()
                && next.ns() - solicitation.ns() < ANSWER_NS;
    }

    /** An active scan also listens, so now and then an ordinary advertisement comes first. */
    @Test
    void aDeviceJoinsByTheAdvertisementThatItSolicited() throws IOException {
        List<Trial> trials = new ArrayList<>();
        for (int seed = 1; seed <= 8; seed++) {
            trials.add(late("active", seed));
        }

        assertThat(trials).allMatch(trial -> !trial.values("D", "pv").isEmpty());
        assertThat(trials.stream().filter(ScanTest::endedWithAnAnswer))
                .hasSizeGreaterThan(trials.size() / 2)
                .allMatch(trial -> trial.figure("solicitations_answered") > 0);
    }

    @Test
    void aPassiveDeviceSendsNothingUntilItHasHeardOne() throws IOException {
        Trial trial = late("passive", 1);

        assertThat(trial.frames("link.type", "solicitation")).isEmpty();
        assertThat(trial.values("D", "pv")).isNotEmpty();
    }

    @Test
    void aFaintRouterIsTakenOnlyAfterAWait() throws IOException {
        Trial trial = Trial.of("""
                protocol = "isa100"
                node = [{ name = "GW", role = "gateway" }, { name = "D", role = "io" }]
                link = [{ between = ["GW", "D"], level_dbm = -95 }]
                """, Trial.seconds(150));

        assertThat(firstPollNs(trial)).isGreaterThan(60_000_000_000L);
        assertThat(trial.absent()).isEmpty();
    }
}
