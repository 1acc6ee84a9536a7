package org.fieldwave.upper.wirelesshart.host;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import org.fieldwave.dsp.InputException;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.upper.store.StateStore;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.service.HartDevice;
import org.fieldwave.upper.wirelesshart.service.Nameplate;

/**
 * What hosts have written to the gateway itself, which it must keep through a loss of power (8.6.1). The last write of
 * each kind is stored, and done again at each start.
 *
 * <pre>version (1) | configuration changed (1) | change counter (2) | requests, as in a TPDU</pre>
 */
final class GatewaySettings {
    private static final String RECORD = "settings";
    private static final int VERSION = 1;
    private static final Set<CommandType> KEPT = EnumSet.of(
            CommandType.WRITE_POLLING_ADDRESS,
            CommandType.WRITE_MESSAGE,
            CommandType.WRITE_TAG,
            CommandType.WRITE_ASSEMBLY_NUMBER,
            CommandType.WRITE_LONG_TAG,
            CommandType.WRITE_RESPONSE_PREAMBLES,
            CommandType.WRITE_MASTER_MODE,
            CommandType.WRITE_RETRY_COUNT);

    private final StateStore store;
    private final Nameplate nameplate;
    private final Map<CommandType, Command> writes = new EnumMap<>(CommandType.class);
    private byte[] saved;

    GatewaySettings(StateStore store, HartDevice gateway) {
        this.store = store;
        nameplate = gateway.nameplate();
        store.read(RECORD).map(OctetReader::of).ifPresent(in -> {
            if (in.u8() != VERSION) {
                throw new InputException("the gateway's state was written by a later release; use that one");
            }
            boolean changed = in.u8() != 0;
            int changeCounter = in.u16be();
            Command.readAll(in, false).orElseThrow().forEach(write -> writes.put(write.type(), write));
            writes.values().forEach(gateway.commands()::answerAtOnce);
            nameplate.restore(changed, changeCounter);
        });
        saved = record();
    }

    /** Takes note of a request that the gateway has done, before its response goes out. */
    void onDone(Command request) {
        if (KEPT.contains(request.type())) {
            writes.put(request.type(), request);
        }
        byte[] record = record();
        if (!Arrays.equals(record, saved)) {
            store.write(RECORD, record);
            saved = record;
        }
    }

    private byte[] record() {
        OctetWriter out =
                new OctetWriter().u8(VERSION).u8(nameplate.hasChanged() ? 1 : 0).u16be(nameplate.changeCounter());
        writes.values().forEach(write -> write.write(out));
        return out.toByteArray();
    }
}
