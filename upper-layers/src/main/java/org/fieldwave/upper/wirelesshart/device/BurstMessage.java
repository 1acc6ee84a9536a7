package org.fieldwave.upper.wirelesshart.device;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Units;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.service.Readings;
import org.jspecify.annotations.Nullable;

/** One burst message (6.3.2): it gets bandwidth, then samples at each period and publishes if its trigger says so. */
final class BurstMessage {
    private static final int SLOTS = 8;
    private static final byte UNUSED = (byte) Readings.UNUSED;

    enum State {
        OFF,
        WAITING,
        DENIED,
        /** Publishing, but less often than it should. */
        SLOWED,
        PUBLISHING
    }

    private final int serviceId;
    private final Values settings;
    private final Publishing context;
    private final Runnable onStateChange;
    private final Timer timer;
    private final List<Runnable> awaitingManager = new ArrayList<>();
    private State state = State.OFF;
    private Duration asked = Duration.ZERO;
    private Duration period = Duration.ZERO;
    private boolean reading;
    private @Nullable Command lastPublished;
    private long lastPublishedNs;

    BurstMessage(int serviceId, Values settings, Publishing context, Runnable onStateChange) {
        this.serviceId = serviceId;
        this.settings = settings;
        this.context = context;
        this.onStateChange = onStateChange;
        timer = context.host().newTimer(this::sample);
    }

    static Values defaults() {
        return Values.of(Field.PUBLISHING, Codes.Publishing.OFF)
                .set(Field.SUB_DEVICE, 0)
                .set(Field.COMMAND, CommandType.READ_VARIABLES_WITH_STATUS.number())
                .set(Field.VARIABLE_SLOTS, slots(0))
                .set(Field.PERIOD, Duration.ofMinutes(1))
                .set(Field.LONGEST_PERIOD, Duration.ofHours(1))
                .set(Field.TRIGGER, Codes.Trigger.CONTINUOUS)
                .set(Field.CLASSIFICATION, 0)
                .set(Field.UNITS, Units.NOT_USED)
                .set(Field.TRIGGER_LEVEL, Float.NaN);
    }

    static byte[] slots(int... variableCodes) {
        byte[] slots = new byte[SLOTS];
        for (int n = 0; n < SLOTS; n++) {
            slots[n] = n < variableCodes.length ? (byte) variableCodes[n] : UNUSED;
        }
        return slots;
    }

    State state() {
        return state;
    }

    /** Brings the service in line with the settings and the network's state. */
    void update() {
        boolean online = context.network().isOnline();
        if (!online || !Publishing.isOn(settings)) {
            if (online && state != State.OFF) {
                context.network().deleteService(serviceId);
            }
            stop();
        } else if (state == State.OFF || state == State.DENIED || !asked.equals(settings.get(Field.PERIOD))) {
            asked = settings.get(Field.PERIOD);
            enter(State.WAITING);
            context.network().requestService(serviceId, Codes.Domain.PUBLISH, asked, this::onGrant);
        }
    }

    /** Forgets the service, which the network has dropped. */
    void stop() {
        timer.cancel();
        lastPublished = null;
        enter(State.OFF);
    }

    /** Runs the action once the manager has answered, or at once if it is not being asked. */
    void whenSettled(Runnable action) {
        if (state == State.WAITING) {
            awaitingManager.add(action);
        } else {
            action.run();
        }
    }

    private void onGrant(Optional<Duration> granted) {
        if (state == State.OFF) {
            return;
        }
        if (granted.isEmpty()) {
            timer.cancel();
            enter(State.DENIED);
            return;
        }
        boolean slower = granted.get().compareTo(asked) > 0;
        period = slower ? granted.get() : asked;
        timer.wakeAt(context.network().nextPublishNs(period));
        enter(slower ? State.SLOWED : State.PUBLISHING);
    }

    private void enter(State next) {
        state = next;
        onStateChange.run();
        if (next != State.WAITING) {
            List<Runnable> waiting = List.copyOf(awaitingManager);
            awaitingManager.clear();
            waiting.forEach(Runnable::run);
        }
    }

    /** A period is passed over while a slow sub-device is still being read for the last one. */
    private void sample() {
        timer.wakeAt(context.network().nextPublishNs(period));
        context.sourceOf(settings).filter(_ -> !reading).ifPresent(source -> {
            reading = true;
            source.read(request(), period.toNanos(), response -> {
                reading = false;
                if (response.succeeded() && state != State.OFF && isDue(response)) {
                    lastPublished = response;
                    lastPublishedNs = context.host().nowNs();
                    context.publish(Codes.Domain.PUBLISH, source, response);
                }
            });
        });
    }

    private Command request() {
        CommandType type = CommandType.of(settings.get(Field.COMMAND));
        OctetWriter codes = new OctetWriter();
        if (type == CommandType.READ_VARIABLES_WITH_STATUS || type == CommandType.READ_VARIABLES) {
            for (byte code : settings.get(Field.VARIABLE_SLOTS)) {
                if (code != UNUSED) {
                    codes.u8(code);
                }
            }
        }
        return Command.request(settings.get(Field.COMMAND), codes.toByteArray());
    }

    private boolean isDue(Command response) {
        Command last = lastPublished;
        long silenceByNextNs = context.host().nowNs() - lastPublishedNs + period.toNanos() / 2;
        if (last == null
                || silenceByNextNs >= settings.get(Field.LONGEST_PERIOD).toNanos()) {
            return true;
        }
        float level = settings.get(Field.TRIGGER_LEVEL);
        return switch (settings.get(Field.TRIGGER)) {
            case CONTINUOUS -> true;
            // Negated, so that a value turning bad, or good again, is published too.
            case WINDOW -> !(Math.abs(firstValue(response) - firstValue(last)) <= level) && hasChanged(response, last);
            case RISING -> firstValue(response) > level;
            case FALLING -> firstValue(response) < level;
            case ON_CHANGE -> hasChanged(response, last);
        };
    }

    private static float firstValue(Command response) {
        return response.values()
                .map(values ->
                        values.entries().isEmpty() ? values : values.entries().getFirst())
                .flatMap(values -> values.find(Field.VALUE).or(() -> values.find(Field.PERCENT_OF_RANGE)))
                .orElse(Float.NaN);
    }

    private static boolean hasChanged(Command response, Command last) {
        return !withoutTime(response).equals(withoutTime(last));
    }

    private static Command withoutTime(Command response) {
        return response.values()
                .map(values -> response.reply(values.set(Field.TIME_OF_DAY, Duration.ZERO)))
                .orElse(response);
    }
}
