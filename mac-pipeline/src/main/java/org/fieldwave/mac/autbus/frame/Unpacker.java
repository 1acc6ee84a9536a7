package org.fieldwave.mac.autbus.frame;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.agrona.ExpandableArrayBuffer;
import org.fieldwave.dsp.autbus.BlockPlace;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.jspecify.annotations.Nullable;

/**
 * Finds the DLPDUs in the code blocks of one channel. Nothing marks where a DLPDU begins, so after a lost block, and at
 * the start, it hunts: it tries each octet as a header, and is in step again once a CRC holds. Allocates only to grow.
 */
public final class Unpacker {
    /** Takes what is found. The arguments are valid only during the call. */
    public interface Listener {
        /** A DLPDU whose CRC holds, and the code block in which it began. */
        void onDlpdu(Dlpdu dlpdu, BlockPlace place);

        /** What stood where a DLPDU was due, but has an impossible length or fails its CRC. */
        void onDamaged(Dlpdu dlpdu, BlockPlace place);
    }

    /** A code block in the buffer. */
    private static final class Place extends BlockPlace {
        private int end;
    }

    private static final int ADDRESSED_OCTETS = DlpduType.DATA.fixedLength();

    private final Listener listener;
    private final ExpandableArrayBuffer buffer = new ExpandableArrayBuffer(0);
    private final Dlpdu view = new Dlpdu();

    /** The first {@link #blocks} tell of the code blocks in the buffer; the rest are spare. */
    private final List<Place> places = new ArrayList<>();

    private int blocks;
    private int position;
    private int end;
    private boolean inStep;

    public Unpacker(Listener listener) {
        this.listener = listener;
    }

    /** Takes the channel's next code block, good or bad. */
    public void accept(CodeBlock block) {
        if (!block.crcOk()) {
            onGap();
            return;
        }
        buffer.putBytes(end, block.octets(), 0, block.length());
        end += block.length();
        if (blocks == places.size()) {
            places.add(new Place());
        }
        Place place = places.get(blocks++);
        place.copyPlaceFrom(block);
        place.end = end;
        scan(false);
        dropFinishedBlocks();
    }

    /** Says that one or more code blocks were lost, or that the stream has ended. */
    public void onGap() {
        scan(true);
        inStep = false;
        dropFinishedBlocks();
    }

    /** The code block in which a DLPDU began that has not ended yet, if there is one. */
    public @Nullable BlockPlace unfinished() {
        return position < end ? places.getFirst() : null;
    }

    private void scan(boolean noMoreComes) {
        while (position < end) {
            Place place = placeOf(position);
            if (isZeroUpTo(place.end)) {
                position = place.end;
            } else if (!tryDlpdu(place)) {
                if (noMoreComes) {
                    inStep = false;
                    position++;
                } else if (inStep || !skipToWholeDlpdu()) {
                    return;
                }
            }
        }
    }

    /** Moves on past a DLPDU, or by one octet if none begins here. False if it takes more octets to tell. */
    private boolean tryDlpdu(Place place) {
        int available = end - position;
        if (available < Dlpdu.HEADER_OCTETS) {
            return false;
        }
        int length = view.wrap(buffer, position, available).length();
        int size = length + Dlpdu.CRC_OCTETS;
        boolean possible = length >= Dlpdu.MIN_LENGTH && length <= Dlpdu.MAX_LENGTH;
        boolean tried = possible && (inStep || looksRight(position) || (opensBlock() && size <= available));
        if (tried && size > available) {
            return false;
        }
        if (tried && view.wrap(buffer, position, size).crcOk()) {
            position += size;
            inStep = true;
            listener.onDlpdu(view, place);
            return true;
        }
        if (inStep) {
            listener.onDamaged(view.wrap(buffer, position, tried ? size : Dlpdu.HEADER_OCTETS), place);
        }
        inStep = false;
        position++;
        return true;
    }

    /** A hunt does not wait for the end of what may be no DLPDU, if a sure one lies beyond it. */
    private boolean skipToWholeDlpdu() {
        for (int at = position + 1; at + Dlpdu.HEADER_OCTETS <= end; at++) {
            int size = view.wrap(buffer, at, end - at).length() + Dlpdu.CRC_OCTETS;
            if (size <= end - at
                    && looksRight(at)
                    && view.wrap(buffer, at, size).crcOk()) {
                position = at;
                return true;
            }
        }
        return false;
    }

    /** Lets through about one random header in 100 000, which spares a hunt most CRCs and most false finds. */
    private boolean looksRight(int at) {
        int available = end - at;
        int length = view.wrap(buffer, at, available).length();
        DlpduType type = view.type();
        return switch (type) {
            case OTHER -> false;
            case DATA ->
                length >= ADDRESSED_OCTETS
                        && length <= Dlpdu.MAX_LENGTH
                        && (available < ADDRESSED_OCTETS
                                || (buffer.getByte(at + 3) == 0
                                        && buffer.getByte(at + 5) == 0
                                        && buffer.getByte(at + 4) != buffer.getByte(at + 6)));
            case ADDRESS_ASSIGNMENT ->
                available < type.fixedLength()
                        || length == type.fixedLength() + type.tailOctets(view.get(Field.NODE_COUNT));
            default -> length == type.fixedLength() + type.tailOctets(0);
        };
    }

    private boolean opensBlock() {
        return position == 0 || placeOf(position - 1).end == position;
    }

    private Place placeOf(int index) {
        int n = 0;
        while (places.get(n).end <= index) {
            n++;
        }
        return places.get(n);
    }

    /** Fill runs to the end of its code block. While hunting, a zero may as well be the tail of a lost DLPDU. */
    private boolean isZeroUpTo(int limit) {
        for (int n = position; n < limit; n++) {
            if (buffer.getByte(n) != 0) {
                return false;
            }
        }
        return true;
    }

    private void dropFinishedBlocks() {
        int finished = 0;
        while (finished < blocks && places.get(finished).end <= position) {
            finished++;
        }
        if (finished > 0) {
            int dropped = places.get(finished - 1).end;
            position -= dropped;
            end -= dropped;
            blocks -= finished;
            buffer.putBytes(0, buffer, dropped, end);
            for (int n = 0; n < blocks; n++) {
                Collections.swap(places, n, n + finished);
                places.get(n).end -= dropped;
            }
        }
    }
}
