package org.fieldwave.upper.wiapa.manager;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.fieldwave.mac.wiapa.frame.Priority;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.upper.wiapa.network.Endpoint;
import org.fieldwave.upper.wiapa.object.Firmware;
import org.fieldwave.upper.wiapa.packet.Attribute;
import org.fieldwave.upper.wiapa.packet.Message;

/** One update of one device's firmware, by the steps of 6.4.10. Beginning cancels any update that was under way. */
final class FirmwareUpdate {
    /** Three fragments. */
    private static final int BLOCK_OCTETS = 256;

    private final Endpoint endpoint;
    private final int address;
    private final long version;
    private final byte[] image;
    private final Consumer<Boolean> done;

    FirmwareUpdate(Endpoint endpoint, int address, long version, byte[] image, Consumer<Boolean> done) {
        this.endpoint = endpoint;
        this.address = address;
        this.version = version;
        this.image = image.clone();
        this.done = done;
    }

    void start() {
        CRC32 crc = new CRC32();
        crc.update(image);
        step(
                new Message.FirmwareBegin(version, image.length, crc.getValue()),
                () -> expectState(Firmware.DOWNLOADING, () -> download(0)));
    }

    private void download(int offset) {
        int end = Math.min(offset + BLOCK_OCTETS, image.length);
        Runnable next =
                end < image.length ? () -> download(end) : () -> expectState(Firmware.DOWNLOADED, this::activate);
        step(new Message.FirmwareBlock(offset, Bytes.of(Arrays.copyOfRange(image, offset, end))), next);
    }

    private void activate() {
        step(new Message.FirmwareActivate(), () -> expectState(Firmware.IDLE, () -> done.accept(true)));
    }

    private void expectState(int state, Runnable next) {
        Attribute attribute = Attribute.FIRMWARE_STATE;
        Message.Response wanted = new Message.ReadResult(
                0, attribute.index(), attribute.format().encode(state).orElseThrow());
        step(new Message.Read(0, attribute.index()), wanted, next);
    }

    private void step(Message.Request request, Runnable next) {
        step(request, Message.Outcome.DONE, next);
    }

    private void step(Message.Request request, Message.Response wanted, Runnable next) {
        endpoint.request(address, Priority.NORMAL, request, answer -> {
            if (answer.filter(wanted::equals).isPresent()) {
                next.run();
            } else {
                done.accept(false);
            }
        });
    }
}
