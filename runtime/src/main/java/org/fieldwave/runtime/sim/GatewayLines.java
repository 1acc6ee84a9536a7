package org.fieldwave.runtime.sim;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.Duration;
import org.fieldwave.dsp.InputException;
import org.fieldwave.upper.gateway.ProcessValue;

/** A gateway as JSON lines: values out, setpoints in. */
public final class GatewayLines {
    private static final double MAX_SECONDS = 1e9;
    private static final ObjectMapper JSON = new ObjectMapper();

    /**
     * A setpoint for a device.
     *
     * @param time when to send it, since the start; 0 for at once
     */
    public record Setpoint(String device, double value, Duration time) {}

    private GatewayLines() {}

    public static String format(ProcessValue value) {
        return JSON.createObjectNode()
                .put("time", value.timeNs() / 1e9)
                .put("device", value.device())
                .put("variable", value.variable())
                .put("value", Double.isFinite(value.value()) ? Double.valueOf(value.value()) : null)
                .put("unit", value.unit())
                .put("good", value.good())
                .toString();
    }

    /** Reads a line such as <code>{"device": "FV201", "value": 42.5, "time": 60}</code>, where the time is optional. */
    public static Setpoint parseSetpoint(String line) {
        try {
            JsonNode json =
                    JSON.reader(DeserializationFeature.FAIL_ON_TRAILING_TOKENS).readTree(line);
            JsonNode time = json.path("time");
            boolean timeFits =
                    time.isMissingNode() || (time.isNumber() && time.asDouble() >= 0 && time.asDouble() <= MAX_SECONDS);
            JsonNode value = json.path("value");
            if (json.path("device").isTextual() && value.isNumber() && Double.isFinite(value.asDouble()) && timeFits) {
                return new Setpoint(
                        json.path("device").asText(),
                        value.asDouble(),
                        Duration.ofNanos(Math.round(time.asDouble() * 1e9)));
            }
        } catch (IOException e) {
            throw new InputException("not JSON; write a setpoint like {\"device\": \"FV201\", \"value\": 42.5}", e);
        }
        throw new InputException(
                "a setpoint needs \"device\" (text) and \"value\" (a number), and may have \"time\" (seconds)");
    }
}
