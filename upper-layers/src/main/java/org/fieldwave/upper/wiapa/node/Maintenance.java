package org.fieldwave.upper.wiapa.node;

import java.util.function.Consumer;
import java.util.function.Function;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.Priority;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.upper.wiapa.network.Endpoint;
import org.fieldwave.upper.wiapa.packet.Attribute;
import org.fieldwave.upper.wiapa.packet.Message;

/** Reads and writes the attributes of devices that are named by their tags: the work of a host or a handheld. */
public final class Maintenance {
    private final Endpoint endpoint;
    private final Consumer<String> notes;

    /** Each result becomes a line of the notes. */
    public Maintenance(Endpoint endpoint, Consumer<String> notes) {
        this.endpoint = endpoint;
        this.notes = notes;
    }

    public void read(String tag, int object, Attribute attribute) {
        ask(tag, new Message.Read(object, attribute.index()), attribute, answer -> switch (answer) {
            case Message.ReadResult result
            when result.succeeded() -> "is " + attribute.format().show(result.data());
            default -> "is empty or not supported";
        });
    }

    public void write(String tag, int object, Attribute attribute, Bytes data) {
        ask(tag, new Message.Write(object, attribute.index(), data), attribute, answer -> switch (answer) {
            case Message.WriteResult result
            when !result.succeeded() -> "was not written: " + Fields.label(result.status());
            default -> answer.succeeded() ? "was set to " + attribute.format().show(data) : "was not written";
        });
    }

    private void ask(
            String tag, Message.Request request, Attribute attribute, Function<Message.Response, String> result) {
        String subject = tag + " " + Fields.label(attribute) + " ";
        endpoint.request(Address.GATEWAY, Priority.NORMAL, new Message.Find(tag), found -> {
            if (found.filter(Message.Response::succeeded).orElse(null) instanceof Message.Found(int address)) {
                endpoint.request(
                        address,
                        Priority.NORMAL,
                        request,
                        answer -> notes.accept(subject + answer.map(result).orElse("got no answer")));
            } else {
                notes.accept(subject + "cannot be reached: the device is not in the network");
            }
        });
    }
}
