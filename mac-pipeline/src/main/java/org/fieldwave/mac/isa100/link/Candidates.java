package org.fieldwave.mac.isa100.link;

import java.util.List;
import java.util.stream.IntStream;
import org.fieldwave.mac.isa100.table.Candidate;

/** The routers that a node has heard since the table was last flushed. When it is full, the weakest gives way. */
public final class Candidates {
    public static final int CAPACITY = 16;

    private final int[] addresses = new int[CAPACITY];
    private final int[] levelsDbm = new int[CAPACITY];
    private int count;
    private boolean news;

    Candidates() {}

    void hear(int address, int levelDbm) {
        int place = placeOf(address);
        if (place == count) {
            place = count < CAPACITY ? count++ : weakerThan(levelDbm);
            news |= place < CAPACITY;
        }
        if (place < CAPACITY) {
            addresses[place] = address;
            levelsDbm[place] = levelDbm;
        }
    }

    void forget(int address) {
        int place = placeOf(address);
        if (place < count) {
            addresses[place] = addresses[--count];
            levelsDbm[place] = levelsDbm[count];
        }
    }

    public void flush() {
        count = 0;
        news = false;
    }

    /** Whether one has been added since the last {@link #report}. */
    public boolean hasNews() {
        return news;
    }

    public List<Candidate> report() {
        news = false;
        return IntStream.range(0, count)
                .mapToObj(n -> new Candidate(addresses[n], Math.clamp(-levelsDbm[n], 0, 0xFF)))
                .toList();
    }

    private int placeOf(int address) {
        int place = 0;
        while (place < count && addresses[place] != address) {
            place++;
        }
        return place;
    }

    /** The weakest, if it is weaker than this; otherwise no place in the table. */
    private int weakerThan(int levelDbm) {
        int weakest = 0;
        for (int n = 1; n < count; n++) {
            weakest = levelsDbm[n] < levelsDbm[weakest] ? n : weakest;
        }
        return levelsDbm[weakest] < levelDbm ? weakest : CAPACITY;
    }
}
