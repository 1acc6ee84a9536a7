package org.fieldwave.mac.lldn.analyser;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.dissect.Analyser;
import org.fieldwave.mac.dissect.BoundedMap;
import org.fieldwave.mac.dissect.Dissection;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Layer;
import org.fieldwave.mac.dissect.Match;
import org.fieldwave.mac.dissect.Mic;
import org.fieldwave.mac.dissect.Protocol;
import org.fieldwave.mac.dissect.Value;
import org.fieldwave.mac.lldn.frame.AckType;
import org.fieldwave.mac.lldn.frame.Assignment;
import org.fieldwave.mac.lldn.frame.Command;
import org.fieldwave.mac.lldn.frame.Identity;
import org.fieldwave.mac.lldn.frame.Mode;
import org.fieldwave.mac.lldn.frame.Numbering;
import org.fieldwave.mac.lldn.frame.ShortFrame;
import org.fieldwave.mac.lldn.frame.Superframe;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.mac.wire.layout.Records;

/**
 * Describes LLDN frames. A data frame may not say whose it is; that follows from its time, once the analyser has heard
 * the devices being configured.
 */
public final class LldnAnalyser implements Analyser {
    private static final int MOST_CHANNELS = 64;

    private final Numbering numbering;
    private final ShortFrame view;
    private final Map<Integer, HeardChannel> channels = new BoundedMap<>(MOST_CHANNELS);

    public LldnAnalyser(Numbering numbering) {
        this.numbering = numbering;
        view = new ShortFrame(numbering);
    }

    @Override
    public Protocol protocol() {
        return Protocol.LLDN;
    }

    /** No other protocol uses frame type 4, but damage can turn any frame into one. */
    @Override
    public Match recognise(Frame frame) {
        if (!view.wrap(frame)) {
            return Match.NONE;
        }
        HeardChannel channel = channels.get(frame.channel());
        boolean expected = channel != null && channel.isActiveAt(frame.startNs());
        return expected || (frame.checkOk() && view.isWellFormed()) ? Match.LIKELY : Match.POSSIBLE;
    }

    @Override
    public Dissection dissect(Frame frame) {
        Dissection dissection = new Dissection(Protocol.LLDN);
        if (!view.wrap(frame)) {
            return dissection.summary("malformed frame");
        }
        Fields link = dissection.layer(Layer.LINK).put("type", view.subtype());
        if (numbering == Numbering.OF_2012) {
            Standard2012.describeHeader(view, link);
        }
        String type = Fields.label(view.subtype());
        if (view.securityLevel() > 0) {
            link.put(Mic.FIELD, Mic.NO_KEY).put("payload", view.payload().rest());
            return dissection.summary(type + " secured");
        }
        if (!view.isWellFormed()) {
            link.put("malformed", true).put("payload", view.payload().rest());
            return dissection.summary("malformed " + type);
        }
        HeardChannel channel = frame.checkOk() ? heard(frame.channel()) : new HeardChannel();
        return dissection.summary(
                switch (view.subtype()) {
                    case BEACON -> describeBeacon(frame, channel, link);
                    case COMMAND -> describeCommand(frame, link);
                    case ACK -> describeAck(frame, channel, link);
                    case DATA -> describeData(frame, channel, dissection);
                });
    }

    @Override
    public Fields report() {
        List<Fields> networks = new TreeMap<>(channels)
                .entrySet().stream()
                        .map(each -> each.getValue()
                                .report(
                                        each.getKey() == Frame.UNKNOWN_CHANNEL
                                                ? new Fields()
                                                : new Fields()
                                                        .put(
                                                                "channel",
                                                                each.getKey().longValue())))
                        .toList();
        return networks.isEmpty() ? new Fields() : new Fields().put("channels", networks);
    }

    private HeardChannel heard(int channel) {
        return channels.computeIfAbsent(channel, _ -> new HeardChannel());
    }

    private String describeBeacon(Frame frame, HeardChannel channel, Fields link) {
        link.put("mode", view.mode());
        String summary = "beacon " + Fields.label(view.mode());
        boolean downlink = false;
        if (numbering == Numbering.OF_2012) {
            Standard2012.describeBeacon(view, link);
        } else if (view.mode() == Mode.ONLINE) {
            downlink = view.isDownlink();
            List<Value.Whole> slots = IntStream.range(0, channel.slots())
                    .filter(view::acknowledges)
                    .mapToObj(Value.Whole::new)
                    .toList();
            link.put("direction", downlink ? "downlink" : "uplink").put("acknowledged_slots", slots);
            summary += (downlink ? " downlink, " : ", ") + slots.size() + " acknowledged";
        }
        channel.onBeacon(frame.startNs(), view.mode(), downlink);
        return summary;
    }

    private String describeCommand(Frame frame, Fields link) {
        OctetReader in = view.payload();
        Fields fields = new Fields().put("id", in.u8()).put("name", view.commandType());
        link.put("command", fields);
        String name = Fields.label(view.commandType());
        Optional<Command> command = view.command();
        if (command.isEmpty()) {
            fields.put("parameters", in.rest());
            return name;
        }
        Records.describe(command.get(), fields);
        return name
                + switch (command.get()) {
                    case Command.DiscoverResponse response ->
                        " from " + Octets.hex(response.device().eui64(), Long.BYTES);
                    case Command.ConfigurationResponse response ->
                        " from " + Octets.hex(response.device().eui64(), Long.BYTES);
                    case Command.ConfigurationRequest request -> {
                        learn(frame, request);
                        yield " to " + Octets.hex(request.eui64(), Long.BYTES) + ": channel "
                                + request.assignment().channel() + " slot "
                                + request.assignment().firstSlot();
                    }
                };
    }

    private void learn(Frame frame, Command.ConfigurationRequest request) {
        if (frame.checkOk() && request.isSound()) {
            heard(
                            frame.channel() == Frame.UNKNOWN_CHANNEL
                                    ? frame.channel()
                                    : request.assignment().channel())
                    .onConfiguration(request);
        }
    }

    private String describeAck(Frame frame, HeardChannel channel, Fields link) {
        link.put("acknowledges", view.ackType());
        if (view.ackType() == AckType.GROUP) {
            Standard2012.describeGroupAck(view, link);
        }
        return "ack of " + Fields.label(view.ackType()) + describeTime(frame, channel, link);
    }

    private String describeData(Frame frame, HeardChannel channel, Dissection dissection) {
        Fields link = dissection.layer(Layer.LINK);
        channel.onData();
        String where = describeTime(frame, channel, link);
        byte[] payload = view.payload().rest();
        link.put("payload", payload);
        int slot = channel.slotAt(frame.startNs());
        Optional<Assignment> holder =
                channel.holder(slot, view).filter(each -> view.valueOctets(each) <= Identity.MAX_VALUE_OCTETS);
        if (holder.isEmpty()) {
            return "data" + where + ": " + HexFormat.of().formatHex(payload);
        }
        boolean downlink = channel.isDownlink(slot);
        String device = Octets.hex(holder.get().shortAddress(), 2);
        long value = view.value(view.valueOctets(holder.get()));
        link.put(downlink ? "dst" : "src", device)
                .put("addressing", holder.get().addressed() ? "short" : "slot");
        dissection.layer(Layer.APPLICATION).put(downlink ? "setpoint" : "reading", value);
        return "data " + (downlink ? "gateway > " + device : device + " > gateway") + where + ": " + value;
    }

    /** Returns the words for the summary. */
    private static String describeTime(Frame frame, HeardChannel channel, Fields link) {
        if (channel.isActiveAt(frame.startNs())) {
            link.put("after_beacon_us", Math.round(channel.sinceBeaconNs(frame.startNs()) / 1e3));
        }
        int slot = channel.slotAt(frame.startNs());
        if (slot == Superframe.NO_SLOT) {
            return "";
        }
        link.put("slot", slot);
        return " slot " + slot;
    }
}
