package org.fieldwave.mac.autbus.manager;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.function.Supplier;
import org.fieldwave.mac.autbus.frame.DlpduType;
import org.fieldwave.mac.autbus.frame.Packer;
import org.jspecify.annotations.Nullable;

/**
 * Decides what the downlink subframe carries next. Nothing in it is acknowledged, so news is said three times, and a
 * carousel goes round the whole state of the bus for whoever missed that too. Each DLPDU is worded when its turn comes.
 */
final class Downlink implements Packer.Source {
    private static final int REPEATS = 2;
    private static final int REPEAT_FRAMES = 2;

    /** Words a DLPDU that begins in this frame, or gives null if it no longer holds. */
    @FunctionalInterface
    interface Wording {
        byte @Nullable [] in(long frame);
    }

    /** What a statement is about. A newer one takes the place of one that still waits. */
    record Topic(DlpduType type, int subject) {}

    private record Repeat(List<Wording> parts, long dueFrame, int left) {}

    private final Supplier<List<Wording>> wholeState;
    private final Deque<Wording> periodic = new ArrayDeque<>();
    private final SequencedMap<Topic, Repeat> news = new LinkedHashMap<>();
    private final Deque<Repeat> repeats = new ArrayDeque<>();
    private final Deque<Wording> current = new ArrayDeque<>();
    private final Deque<Wording> carousel = new ArrayDeque<>();
    private int roundLength;
    private int rounds;
    private int hurried;
    private long carouselFrame = -1;
    private long periodicFrame = -1;

    Downlink(Supplier<List<Wording>> wholeState) {
        this.wholeState = wholeState;
    }

    /** Goes ahead of all else, but only once a frame while other things wait, so that it cannot starve them. */
    void sayRegularly(Wording wording) {
        if (!periodic.contains(wording)) {
            periodic.add(wording);
        }
    }

    /** For an answer, which is asked for again if it is lost. */
    void sayOnce(Topic topic, Wording wording) {
        news.put(topic, new Repeat(List.of(wording), 0, 0));
    }

    void announce(Topic topic, List<Wording> parts) {
        news.put(topic, new Repeat(parts, 0, REPEATS));
    }

    /** Lets the carousel use all spare room for one whole round, rather than one DLPDU a frame. */
    void hurry() {
        hurried = Math.max(1, roundLength);
    }

    /** How many rounds the carousel has finished. */
    int rounds() {
        return Math.max(0, rounds - 1);
    }

    @Override
    public byte @Nullable [] next(long frame) {
        for (Wording wording = nextWording(frame); wording != null; wording = nextWording(frame)) {
            byte[] dlpdu = wording.in(frame);
            if (dlpdu != null) {
                return dlpdu;
            }
        }
        return null;
    }

    private @Nullable Wording nextWording(long frame) {
        if (!periodic.isEmpty() && frame != periodicFrame) {
            periodicFrame = frame;
            return periodic.remove();
        }
        if (current.isEmpty() && !news.isEmpty()) {
            begin(news.pollFirstEntry().getValue(), frame);
        } else if (current.isEmpty() && !repeats.isEmpty() && repeats.getFirst().dueFrame <= frame) {
            begin(repeats.remove(), frame);
        }
        if (!current.isEmpty()) {
            return current.remove();
        }
        return hurried > 0 || (periodic.isEmpty() && frame != carouselFrame) ? turnCarousel(frame) : periodic.poll();
    }

    private void begin(Repeat statement, long frame) {
        current.addAll(statement.parts);
        if (statement.left > 0) {
            repeats.add(new Repeat(statement.parts, frame + REPEAT_FRAMES, statement.left - 1));
        }
    }

    private Wording turnCarousel(long frame) {
        if (carousel.isEmpty()) {
            carousel.addAll(wholeState.get());
            roundLength = carousel.size();
            rounds++;
            hurried = rounds == 1 ? roundLength : hurried;
        }
        carouselFrame = frame;
        hurried = Math.max(0, hurried - 1);
        return carousel.remove();
    }
}
