package org.fieldwave.upper.wirelesshart.device;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToIntBiFunction;
import java.util.function.ToIntFunction;
import org.fieldwave.mac.node.Host;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.port.DeviceNetwork;
import org.fieldwave.upper.wirelesshart.service.HartDevice;

/**
 * What burst messages and events need of their device.
 *
 * @param sources by sub-device index, where 0 is the device itself
 */
record Publishing(Host host, DeviceNetwork network, HartDevice device, IntFunction<Optional<Source>> sources) {
    static boolean isOn(Values settings) {
        Codes.Publishing where = settings.get(Field.PUBLISHING);
        return where != Codes.Publishing.OFF && where != Codes.Publishing.WIRED;
    }

    Optional<Source> sourceOf(Values settings) {
        return sources.apply(settings.get(Field.SUB_DEVICE));
    }

    void publish(Codes.Domain domain, Source source, Command response) {
        if (network.publish(domain, List.of(source.forGateway(response)))) {
            device.traffic().countBurst();
        }
    }

    /** Handles a command that changes one of the numbered settings. */
    static ToIntFunction<Values> writing(
            List<Values> all, Field<Integer> number, ToIntBiFunction<Values, Values> amend) {
        return fields -> {
            if (fields.get(number) >= all.size()) {
                return ResponseCode.INVALID_SELECTION;
            }
            Values settings = all.get(fields.get(number));
            int code = amend.applyAsInt(settings, fields);
            if (code == ResponseCode.SUCCESS || code == ResponseCode.NEAREST_VALUE) {
                settings.setAll(fields);
            }
            return code;
        };
    }
}
