package org.fieldwave.mac.wiapa.frame;

import java.util.List;
import java.util.Optional;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.layout.Records;
import org.fieldwave.mac.wire.layout.Wire;

/** The link layer's commands (8.4.4). A frame may hold several links, as the primitives allow (8.6.5). */
public sealed interface LinkCommand {
    /** In order of identifier, from 1. */
    List<Class<? extends LinkCommand>> TYPES = List.of(
            AddLink.class,
            UpdateLink.class,
            ReleaseLink.class,
            AddSuperframe.class,
            UpdateSuperframe.class,
            ReleaseSuperframe.class,
            KeepAlive.class);

    record AddLink(@Wire(Wire.REST) List<LinkEntry> links) implements LinkCommand {}

    record UpdateLink(@Wire(Wire.REST) List<LinkEntry> links) implements LinkCommand {}

    record ReleaseLink(@Wire(Wire.REST) List<LinkEntry> links) implements LinkCommand {}

    record AddSuperframe(SuperframeEntry superframe) implements LinkCommand {}

    record UpdateSuperframe(SuperframeEntry superframe) implements LinkCommand {}

    record ReleaseSuperframe(SuperframeEntry superframe) implements LinkCommand {}

    record KeepAlive() implements LinkCommand {}

    static Optional<LinkCommand> read(OctetReader in) {
        int id = in.u8();
        return id < 1 || id > TYPES.size()
                ? Optional.empty()
                : Records.read(TYPES.get(id - 1), in)
                        .filter(_ -> in.remaining() == 0)
                        .map(LinkCommand.class::cast);
    }

    default int id() {
        return TYPES.indexOf(getClass()) + 1;
    }

    default byte[] toOctets() {
        return Records.write(this, new OctetWriter().u8(id())).toByteArray();
    }
}
