package org.fieldwave.upper.wiapa.object;

import java.util.zip.CRC32;
import org.fieldwave.upper.wiapa.packet.Attribute;
import org.fieldwave.upper.wiapa.packet.Message;
import org.jspecify.annotations.Nullable;

/**
 * A device's side of a firmware update (6.4.10). An image is received and checked, and its version is kept; it is never
 * stored or run.
 */
public final class Firmware {
    /** The values of the state attribute. */
    public static final int IDLE = 0;

    public static final int DOWNLOADING = 1;
    public static final int DOWNLOADED = 2;

    private final Attributes.Kept version;
    private final CRC32 crc = new CRC32();
    private Message.@Nullable FirmwareBegin image;
    private int received;

    public Firmware(Attributes attributes) {
        version = attributes.keep(0, Attribute.FIRMWARE_VERSION, 1);
        attributes.show(0, Attribute.FIRMWARE_STATE, this::state);
    }

    public Message.Outcome begin(Message.FirmwareBegin announced) {
        image = announced;
        received = 0;
        crc.reset();
        return Message.Outcome.DONE;
    }

    /** Blocks must come in order. */
    public Message.Outcome take(Message.FirmwareBlock block) {
        if (image == null
                || block.offset() != received
                || received + block.data().length() > image.octets()) {
            return Message.Outcome.INVALID;
        }
        crc.update(block.data().toArray());
        received += block.data().length();
        return Message.Outcome.DONE;
    }

    /** Ends the update, with the new version only if the image is whole. */
    public Message.Outcome activate() {
        Message.FirmwareBegin whole = state() == DOWNLOADED ? image : null;
        image = null;
        if (whole == null || whole.crc32() != crc.getValue()) {
            return Message.Outcome.INVALID;
        }
        version.set((double) whole.version());
        return Message.Outcome.DONE;
    }

    private int state() {
        return image == null ? IDLE : received < image.octets() ? DOWNLOADING : DOWNLOADED;
    }
}
