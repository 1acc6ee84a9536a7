package org.fieldwave.upper.wiapa.manager;

import java.util.function.Consumer;
import org.fieldwave.upper.gateway.ValueTable;
import org.fieldwave.upper.wiapa.node.Layers;
import org.fieldwave.upper.wiapa.node.Router;
import org.fieldwave.upper.wiapa.packet.Message;

/** The gateway, from power-up on. Each power-up founds a new network under a new key, which the devices then join. */
public final class GatewayDevice {
    private final Layers layers;
    private final Observer observer;
    private final Directory directory;
    private final Router router;
    private final NetworkManager manager;
    private final DataImage image;

    public GatewayDevice(Layers layers, GatewaySpec spec, ValueTable values, Observer observer) {
        this.layers = layers;
        this.observer = observer;
        directory = new Directory(spec.devices());
        router = new Router(layers);
        manager = new NetworkManager(layers, spec, directory, observer);
        image = new DataImage(layers, spec, directory, values, observer);
        layers.link().setUser(router);
        layers.endpoint().setServer(this::serve);
        layers.host().every(layers.link().profile().superframeNs(), () -> {
            router.tick();
            manager.tick();
        });
    }

    public boolean hasAdmitted(String tag) {
        return directory.present(tag).isPresent();
    }

    /** Whether the device is in the network, and takes setpoints. */
    public boolean hasOutput(String tag) {
        return image.withOutput(tag).isPresent();
    }

    /** Tells whether the device has an output, and the value is on its way there. */
    public boolean writeSetpoint(String tag, double value) {
        return image.writeSetpoint(tag, value);
    }

    /** Makes a device leave (6.4.6, 6.5.4). */
    public void dismiss(String tag) {
        withDevice(
                tag,
                entry -> layers.endpoint()
                        .command(entry.address, new Message.Dismiss(entry.spec.eui64(), false), _ -> {}));
    }

    /** The image must not be empty. */
    public void updateFirmware(String tag, long version, byte[] firmware) {
        withDevice(
                tag,
                entry -> new FirmwareUpdate(layers.endpoint(), entry.address, version, firmware, succeeded -> {
                            observer.count(Observer.Figure.FIRMWARE_UPDATES, succeeded ? 1 : 0);
                            observer.note(entry.tag()
                                    + (succeeded ? " now has firmware " : " did not take firmware ")
                                    + version);
                        })
                        .start());
    }

    private void withDevice(String tag, Consumer<Directory.Entry> action) {
        directory.present(tag).ifPresentOrElse(action, () -> observer.note(tag + " is not in the network"));
    }

    private void serve(int source, Message message, Consumer<Message.Response> reply) {
        switch (message) {
            case Message.Aggregate aggregate -> image.onAggregate(source, aggregate, manager.hopsFrom(source));
            case Message.Publish publish -> image.onPublish(source, publish);
            case Message.Report report -> reply.accept(image.onReport(source, report));
            default -> {
                if (!manager.serve(source, message, reply) && !layers.serveAttributes(message, reply)) {
                    router.serve(source, message, reply);
                }
            }
        }
    }
}
