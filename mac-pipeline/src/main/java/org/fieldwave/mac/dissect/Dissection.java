package org.fieldwave.mac.dissect;

import java.util.EnumMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.StringJoiner;

/** One frame as an analyser understood it. It owns its content, so it may outlive the frame. */
public final class Dissection {
    private final Protocol protocol;
    private final Map<Layer, Fields> layers = new EnumMap<>(Layer.class);
    private String summary = "";
    private OptionalLong asn = OptionalLong.empty();

    public Dissection(Protocol protocol) {
        this.protocol = protocol;
    }

    public Protocol protocol() {
        return protocol;
    }

    /** The fields of a layer, which is added if it is not there yet. */
    public Fields layer(Layer layer) {
        return layers.computeIfAbsent(layer, _ -> new Fields());
    }

    /** One line for people, safe for a terminal. */
    public String summary() {
        return summary;
    }

    public Dissection summary(String line) {
        summary = new Value.Text(line).toString();
        return this;
    }

    /** The absolute slot number, where the protocol has one and it is known. */
    public OptionalLong asn() {
        return asn;
    }

    public Dissection asn(long slotNumber) {
        asn = OptionalLong.of(slotNumber);
        return this;
    }

    /** The members that a frame's JSON object gains: {@code protocol}, and an object for each layer. */
    public Fields toFields() {
        Fields all = new Fields().put("protocol", protocol);
        layers.forEach((layer, fields) -> all.put(Fields.label(layer), fields));
        return all;
    }

    /**
     * The comment of a pcapng packet, which the Lua dissectors read: the protocol and the summary, then an {@link
     * Outline} of what may have needed keys. Of the link layer, which Wireshark can read itself, that is the MIC.
     */
    public String toComment() {
        Fields content = new Fields();
        layers.forEach((layer, fields) -> {
            Fields shown = layer == Layer.LINK ? new Fields() : fields;
            fields.find(Mic.FIELD).ifPresent(mic -> shown.put(Mic.FIELD, mic));
            content.put(Fields.label(layer), shown);
        });
        StringJoiner lines = new StringJoiner("\n").add(Fields.label(protocol) + ": " + summary);
        Outline.of(content).forEach(lines::add);
        return lines.toString();
    }

    @Override
    public String toString() {
        return toFields().toString();
    }
}
