package org.fieldwave.upper.wirelesshart.device;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.service.Condition;
import org.fieldwave.upper.wirelesshart.service.HartDevice;

/**
 * One event notification. It watches the device status and command 48 through a mask, latches each change that lasts,
 * and publishes the oldest with command 119 until a host acknowledges it.
 */
final class EventMessage {
    /** The device status, then the 25 octets that command 48 can have. */
    static final int MASK_OCTETS = 26;

    /** Its place in a mask. */
    private static final int STANDARD_STATUS_3 = 13;

    private static final int MOST_LATCHED = 8;
    private static final int PENDING = 0x02;
    /** All ones on the wire. */
    private static final Duration NEVER = Duration.ofDays(2);

    private final int number;
    private final Values settings;
    private final Publishing context;
    private final Deque<Command> latched = new ArrayDeque<>();
    private byte[] reported = new byte[MASK_OCTETS];
    private byte[] seen = new byte[MASK_OCTETS];
    private byte[] additionalStatus = new byte[0];
    private long seenSinceNs;
    private long nextPublishNs = Long.MIN_VALUE;
    private boolean reading;

    EventMessage(int number, Values settings, Publishing context) {
        this.number = number;
        this.settings = settings;
        this.context = context;
    }

    static Values defaults() {
        // Every bit but those that each join would raise for a moment: waiting for bandwidth, and so "more status".
        byte[] mask = new byte[MASK_OCTETS];
        Arrays.fill(mask, (byte) 0xFF);
        mask[0] = (byte) ~HartDevice.MORE_STATUS;
        mask[STANDARD_STATUS_3] = (byte) ~Condition.BANDWIDTH_PENDING.bit();
        return Values.of(Field.PUBLISHING, Codes.Publishing.OFF)
                .set(Field.SUB_DEVICE, 0)
                .set(Field.EVENT_MASK, mask)
                .set(Field.RETRY_TIME, Duration.ofSeconds(32))
                .set(Field.LONGEST_PERIOD, Duration.ofHours(1))
                .set(Field.DEBOUNCE_TIME, Duration.ofSeconds(1));
    }

    /** The fields of command 115. */
    Values summary() {
        Duration oldest = Optional.ofNullable(latched.peek())
                .flatMap(Command::values)
                .map(event -> event.get(Field.EVENT_TIME))
                .orElse(NEVER);
        int control = List.of(Codes.Publishing.values()).indexOf(settings.get(Field.PUBLISHING));
        return new Values()
                .setAll(settings)
                .set(Field.EVENT, number)
                .set(Field.EVENT_STATE, (latched.isEmpty() ? 0 : PENDING << 4) | control)
                .set(Field.EVENT_TIME, oldest);
    }

    /** A request that repeats the oldest event acknowledges it; one with only the number reads it. */
    Command acknowledge(Command request, Values fields) {
        Command oldest = current();
        if (fields.find(Field.EVENT_TIME).isEmpty()) {
            return oldest;
        }
        if (!Arrays.equals(request.data(), oldest.data())) {
            return request.type()
                    .response(ResponseCode.NEAREST_VALUE, oldest.values().orElseThrow());
        }
        latched.poll();
        context.device().set(Condition.EVENT_OVERFLOW, false);
        nextPublishNs = latched.isEmpty()
                ? context.host().nowNs() + settings.get(Field.LONGEST_PERIOD).toNanos()
                : Long.MIN_VALUE;
        return oldest;
    }

    void check() {
        context.sourceOf(settings)
                .filter(_ -> Publishing.isOn(settings) && !reading)
                .ifPresent(source -> {
                    reading = true;
                    source.read(CommandType.READ_ADDITIONAL_STATUS.request(), 0, response -> {
                        reading = false;
                        if (response.succeeded()) {
                            additionalStatus = response.data();
                            observe(source);
                            publishIfDue(source);
                        }
                    });
                });
    }

    private void observe(Source source) {
        byte[] masked = Arrays.copyOf(
                new OctetWriter()
                        .u8(source.deviceStatus())
                        .octets(additionalStatus)
                        .toByteArray(),
                MASK_OCTETS);
        byte[] mask = settings.get(Field.EVENT_MASK);
        for (int n = 0; n < MASK_OCTETS; n++) {
            masked[n] &= mask[n];
        }
        long now = context.host().nowNs();
        if (!Arrays.equals(masked, seen)) {
            seen = masked;
            seenSinceNs = now;
        }
        if (Arrays.equals(seen, reported)
                || now - seenSinceNs < settings.get(Field.DEBOUNCE_TIME).toNanos()) {
            return;
        }
        if (latched.size() == MOST_LATCHED) {
            context.device().set(Condition.EVENT_OVERFLOW, true);
            return;
        }
        reported = seen;
        nextPublishNs = latched.isEmpty() ? now : nextPublishNs;
        latched.add(notification(context.device().clock().timeOfDay(now - seenSinceNs)));
    }

    private void publishIfDue(Source source) {
        long now = context.host().nowNs();
        if (now >= nextPublishNs && context.network().isOnline()) {
            nextPublishNs = now
                    + settings.get(latched.isEmpty() ? Field.LONGEST_PERIOD : Field.RETRY_TIME)
                            .toNanos();
            context.publish(Codes.Domain.EVENT, source, current());
        }
    }

    private Command current() {
        return latched.isEmpty() ? notification(NEVER) : latched.getFirst();
    }

    private Command notification(Duration time) {
        Optional<Source> source = context.sourceOf(settings);
        return CommandType.ACKNOWLEDGE_EVENT.response(Values.of(Field.EVENT, number)
                .set(Field.EVENT_TIME, time)
                .set(Field.CHANGE_COUNTER, source.map(Source::changeCounter).orElse(0))
                .set(Field.DEVICE_STATUS, source.map(Source::deviceStatus).orElse(0))
                .set(Field.ADDITIONAL_STATUS, additionalStatus));
    }
}
