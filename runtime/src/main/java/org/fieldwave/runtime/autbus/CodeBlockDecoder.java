package org.fieldwave.runtime.autbus;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.fieldwave.captures.packets.Packet;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.CodeBlockHandler;
import org.fieldwave.runtime.receive.Column;
import org.fieldwave.runtime.receive.Reception;
import org.fieldwave.runtime.receive.Tally;

/** Shows the code blocks of a bus as they are. */
public final class CodeBlockDecoder extends AutbusDecoder {
    private final CodeBlockReception reception = new CodeBlockReception();
    private final CodeBlock captured = new CodeBlock();

    public CodeBlockDecoder(AutbusSettings settings) {
        super(settings);
    }

    @Override
    public String noun() {
        return "code block";
    }

    @Override
    public int linkType() {
        return CodeBlockPacket.LINK_TYPE;
    }

    @Override
    public List<Column> columns() {
        return CodeBlockReception.COLUMNS;
    }

    @Override
    public boolean unpack(Packet packet, Consumer<Reception> receptions) {
        if (!CodeBlockPacket.read(packet, captured)) {
            return false;
        }
        counts().count(captured);
        receptions.accept(reception.wrapCaptured(captured, packet.timeNs()));
        return true;
    }

    @Override
    CodeBlockHandler handlerFor(StreamInfo info, Consumer<Reception> receptions) {
        return block -> receptions.accept(reception.wrap(block, info));
    }

    @Override
    void writeFrameCounts(JsonGenerator json, Tally tally) throws IOException {
        json.writeNumberField("frames", counts().frames());
        json.writeNumberField("frames_bad", counts().damagedFrames());
    }
}
