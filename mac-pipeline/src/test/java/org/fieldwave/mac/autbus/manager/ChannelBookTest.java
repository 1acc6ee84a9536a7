package org.fieldwave.mac.autbus.manager;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.mac.autbus.plan.BusConfig;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.mac.autbus.plan.ChannelRequest;
import org.fieldwave.mac.autbus.type.LinkStatus;
import org.junit.jupiter.api.Test;

class ChannelBookTest {
    @Property(seed = "4", tries = 40)
    void noHalfSideBandIsGivenTwiceAndEveryChannelCarriesWhatWasAsked(
            @ForAll WorkingMode mode, @ForAll @IntRange(min = 1, max = 8) int cycleFrames, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        BusConfig config = BusConfig.of(mode, mode, random.nextInt(2, 10), cycleFrames);
        ChannelBook book = new ChannelBook(new BusPlan(config, mode, 4, List.of(), List.of(), true));
        List<WorkingMode> modes = WorkingMode.of(mode.transmitMode());

        for (int frame = 0; frame < 60; frame++) {
            List<Channel> before = book.all();
            if (!before.isEmpty() && random.nextInt(4) == 0) {
                book.release(before.get(random.nextInt(before.size())), frame);
                continue;
            }
            int octets = random.nextInt(20) == 0
                    ? ChannelRequest.ALL_THAT_IS_FREE
                    : random.nextInt(1, 20 * mode.symbolOctets());
            int periodUs = random.nextInt(100, 2 * (int) (config.cycleNs() / 1000));
            ChannelRequest request = new ChannelRequest(
                    0x40 + random.nextInt(4),
                    0,
                    octets,
                    periodUs,
                    Optional.of(modes.get(random.nextInt(modes.size()))),
                    0);
            Optional<Channel> granted =
                    book.grant(random.nextInt(1, 6), request, frame, frame + 3).result();

            if (granted.isEmpty()) {
                assertThat(book.all()).isEqualTo(before);
            } else if (octets > 0) {
                Channel channel = granted.get();
                assertThat(channel.periodSymbols() * mode.transmitMode().symbolNs())
                        .isLessThan(1000.0 * (periodUs + 1));
                assertThat(channel.octetsPerCycle(cycleFrames))
                        .isGreaterThanOrEqualTo(octets * (config.cycleSymbols() / channel.periodSymbols()));
            }
            assertNoOverlap(config, book.all());
        }
    }

    @Test
    void whatAChannelGivesUpRestsUntilItsSenderMustKnow() {
        BusConfig config = BusConfig.of(WorkingMode.A0, WorkingMode.A0, 2, 1);
        ChannelBook book = new ChannelBook(new BusPlan(config, WorkingMode.A0, 0, List.of(), List.of(), true));
        book.grant(1, request(ChannelRequest.ALL_THAT_IS_FREE), 0, 0);

        book.grant(1, request(100), 10, 50);

        assertThat(book.grant(2, request(100), 49, 0).status()).isEqualTo(LinkStatus.DLMS_NO_RESOURCE);
        assertThat(book.grant(2, request(100), 50, 0).status()).isEqualTo(LinkStatus.DLMS_SUCCESS);
    }

    private static ChannelRequest request(int octets) {
        return new ChannelRequest(0xA0, 0, octets, 4000, Optional.empty(), 0);
    }

    private static void assertNoOverlap(BusConfig config, List<Channel> channels) {
        assertThat(channels).allMatch(config::admits);
        List<String> places = Stream.concat(Stream.of(config.downlink(), config.randomAccess()), channels.stream())
                .flatMap(channel -> channel.turns(config.cycleFrames()).stream())
                .flatMap(turn -> IntStream.range(
                                turn.block().firstSymbol(), turn.block().endSymbol())
                        .mapToObj(symbol ->
                                turn.frameInCycle() + " " + turn.block().band() + " " + symbol))
                .toList();
        assertThat(new HashSet<>(places)).hasSameSizeAs(places);
    }
}
