package org.fieldwave.mac.ieee802154;

import java.util.Optional;
import org.agrona.DirectBuffer;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.dissect.Analyser;
import org.fieldwave.mac.dissect.Dissection;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Layer;
import org.fieldwave.mac.dissect.Match;
import org.fieldwave.mac.dissect.Mic;
import org.fieldwave.mac.dissect.Protocol;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.Octets;

/** Describes any frame with a general MAC header. Analysers of protocols above this MAC start from its result. */
public final class Ieee802154Analyser implements Analyser {
    private final MacHeader header = new MacHeader();

    @Override
    public Protocol protocol() {
        return Protocol.IEEE802154;
    }

    @Override
    public Match recognise(Frame frame) {
        return header.wrap(frame) ? Match.GENERIC : Match.NONE;
    }

    @Override
    public Dissection dissect(Frame frame) {
        return dissectAs(Protocol.IEEE802154, frame);
    }

    /** The link layer and a summary, under the name of a protocol that uses this MAC. */
    public Dissection dissectAs(Protocol protocol, Frame frame) {
        Dissection dissection = new Dissection(protocol);
        if (!header.wrap(frame)) {
            return dissection.summary("malformed frame");
        }
        Fields link = dissection.layer(Layer.LINK);
        describeAddressing(link);
        describeSecurity(link);
        describeElements(frame.octets(), link);
        OctetReader payload = OctetReader.of(frame.octets(), header.payloadOffset(), header.payloadLength());
        String what = describePayload(payload, link);
        return dissection.summary(what + route() + (header.secured() ? " secured" : ""));
    }

    private void describeAddressing(Fields link) {
        link.put("type", header.type()).put("version", header.edition().year());
        if (header.sequence() != MacHeader.ABSENT) {
            link.put("sequence", header.sequence());
        }
        link.put("ack_request", header.ackRequest()).put("frame_pending", header.framePending());
        describeAddress(link, "dst", header.destinationPan(), header.destinationMode(), header.destination());
        describeAddress(link, "src", header.sourcePan(), header.sourceMode(), header.source());
    }

    private static void describeAddress(Fields link, String name, int pan, AddressMode mode, long address) {
        if (pan != MacHeader.ABSENT) {
            link.putHex(name + "_pan", pan, 2);
        }
        if (mode != AddressMode.NONE) {
            link.putHex(name, address, mode.octets());
        }
    }

    private void describeSecurity(Fields link) {
        if (header.hasSecurityHeader()) {
            SecurityHeader security = header.security();
            Fields fields = new Fields().put("level", security.level()).put("key_id_mode", security.keyIdMode());
            if (security.hasFrameCounter()) {
                fields.put("frame_counter", security.frameCounter());
            }
            if (security.asnInNonce()) {
                fields.put("asn_in_nonce", true);
            }
            if (security.keySourceOctets() > 0) {
                fields.putHex("key_source", security.keySource(), security.keySourceOctets());
            }
            if (security.keyIdMode() > 0) {
                fields.put("key_index", security.keyIndex());
            }
            link.put("security", fields);
        }
        if (header.secured()) {
            link.put(Mic.FIELD, Mic.NO_KEY);
        }
    }

    private void describeElements(DirectBuffer octets, Fields link) {
        int start = header.headerElementsOffset();
        int end = header.headerEnd();
        if (end > start) {
            link.put(
                    "header_ies",
                    ElementDescriber.describe(InformationElements.Kind.HEADER, octets, start, end - start));
        }
        if (header.payloadOffset() > end) {
            int length = header.payloadOffset() - end;
            link.put("payload_ies", ElementDescriber.describe(InformationElements.Kind.PAYLOAD, octets, end, length));
        }
    }

    /** Returns what to call the frame. The 2006 edition leaves a beacon's fields and a command's id unencrypted. */
    private String describePayload(OctetReader in, Fields link) {
        String what = Fields.label(header.type());
        boolean startsInClear = !header.encrypted() || header.edition() == Edition.OF_2006;
        if (startsInClear && header.type() == FrameType.BEACON && header.edition() != Edition.OF_2015) {
            Beacon.read(in).ifPresent(beacon -> link.put("beacon", beacon.describe()));
        } else if (startsInClear && header.type() == FrameType.COMMAND) {
            what = describeCommand(in, link);
        }
        if (!in.ok()) {
            link.put("malformed", true);
            return "malformed " + what;
        }
        if (in.remaining() > 0) {
            link.put("payload", in.rest());
        }
        return what;
    }

    private String describeCommand(OctetReader in, Fields link) {
        int id = in.u8();
        Optional<MacCommand> known = MacCommand.of(id);
        Fields command = new Fields().put("id", id);
        known.ifPresent(name -> command.put("name", name));
        if (known.isPresent() && !header.encrypted()) {
            known.get().describe(in, command);
        }
        if (in.ok()) {
            link.put("command", command);
        }
        return known.map(Fields::label).orElse("command " + id);
    }

    private String route() {
        StringBuilder line = new StringBuilder();
        if (header.sourceMode() != AddressMode.NONE) {
            line.append(' ')
                    .append(Octets.hex(header.source(), header.sourceMode().octets()));
        }
        if (header.destinationMode() != AddressMode.NONE) {
            line.append(" > ")
                    .append(Octets.hex(
                            header.destination(), header.destinationMode().octets()));
        }
        if (header.pan() != MacHeader.ABSENT) {
            line.append(" pan ").append(Octets.hex(header.pan(), 2));
        }
        if (header.sequence() != MacHeader.ABSENT) {
            line.append(" seq ").append(header.sequence());
        }
        return line.toString();
    }
}
