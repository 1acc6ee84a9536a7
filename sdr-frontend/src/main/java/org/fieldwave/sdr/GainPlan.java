package org.fieldwave.sdr;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.fieldwave.dsp.InputException;
import org.fieldwave.soapy.Direction;

/** Turns the gain that was asked for, or none, into what a driver is told. */
final class GainPlan {
    private GainPlan() {}

    static Optional<Gain> of(Abilities radio, Direction direction, Optional<Gain> asked) {
        Abilities.Side side = radio.side(direction);
        if (asked.isPresent()) {
            return Optional.of(checked(radio, direction, asked.get()));
        }
        if (direction == Direction.TX) {
            throw new InputException("transmitting needs an explicit gain; give --gain, and start low"
                    + side.gainDb()
                            .map(span -> " (" + span.describe("dB") + ")")
                            .orElse(""));
        }
        return HackRf.drives(radio)
                ? Optional.of(HackRf.LISTENING_GAIN)
                : side.gainDb().map(span -> new Gain.Overall((span.lowest() + span.highest()) / 2));
    }

    private static Gain checked(Abilities radio, Direction direction, Gain asked) {
        Abilities.Side side = radio.side(direction);
        return switch (asked) {
            case Gain.Overall overall -> {
                Limits.check(radio, side.gainDb(), overall.db(), "dB", "--gain");
                yield HackRf.drives(radio) ? HackRf.spread(direction, overall.db()) : overall;
            }
            case Gain.Staged staged -> {
                Map<String, Double> stages = new LinkedHashMap<>();
                staged.db().forEach((wanted, db) -> {
                    String name = Limits.choose(radio, side.gainStagesDb().keySet(), wanted, "gain stage", "--gain");
                    Optional<Span> span = side.gainStagesDb().getOrDefault(name, Optional.empty());
                    Limits.check(radio, span, db, "dB", name + " in --gain");
                    stages.put(name, db);
                });
                yield new Gain.Staged(stages);
            }
        };
    }
}
