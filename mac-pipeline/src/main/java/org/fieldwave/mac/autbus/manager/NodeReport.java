package org.fieldwave.mac.autbus.manager;

import org.fieldwave.mac.autbus.frame.Command;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.DlpduType;
import org.fieldwave.mac.autbus.frame.DlpduWriter;
import org.fieldwave.mac.autbus.frame.Field;
import org.fieldwave.mac.autbus.frame.NodeId;

/**
 * What a node says of itself when it is queried (table 72).
 *
 * @param state the code of a {@code NodeState}
 * @param errorCode the code of its latest {@code LinkError}; 0 for none
 */
public record NodeReport(int state, int channels, long warnings, long errorCode) {
    static NodeReport read(Dlpdu in) {
        return new NodeReport(
                in.get(Field.NODE_STATE),
                in.get(Field.CHANNEL_COUNT),
                in.getLong(Field.WARNINGS),
                in.getLong(Field.ERROR_CODE));
    }

    public byte[] toDlpdu(int node, Command command) {
        return DlpduWriter.of(DlpduType.STATUS_RESPONSE, NodeId.MANAGER, node)
                .set(Field.COMMAND, command)
                .set(Field.NODE_STATE, state)
                .set(Field.CHANNEL_COUNT, channels)
                .set(Field.WARNINGS, warnings)
                .set(Field.ERROR_CODE, errorCode)
                .build();
    }
}
