package org.fieldwave.runtime.sim.trial;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.fieldwave.mac.dissect.Dissector;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Value;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.security.KeyRing;
import org.fieldwave.runtime.analysis.Analysis;
import org.fieldwave.runtime.sim.Scenario;
import org.fieldwave.runtime.sim.Simulation;
import org.fieldwave.runtime.sim.Summary;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.upper.gateway.ProcessValue;

/** A finished simulation, with all that it said and sent. Frames are dissected with the example join keys. */
public record Trial(Summary summary, List<String> notes, List<Sent> frames, List<ProcessValue> values) {
    private static final KeyRing EXAMPLE_KEYS = KeyRing.ofJoinKeys(
            List.of(Key.parse("000102030405060708090a0b0c0d0e0f"), Key.parse("00112233445566778899aabbccddeeff")));

    public record Sent(long ns, int channel, Fields fields) {
        public String get(String path) {
            return fields.find(path).map(Value::toString).orElse("");
        }

        public boolean is(String path, String value) {
            return get(path).equals(value);
        }
    }

    public static String text(String builtIn) {
        return Scenario.builtIn(builtIn).text();
    }

    public static String event(String at, String action, String node) {
        return "\n[[event]]\nat = \"" + at + "\"\naction = \"" + action + "\"\nnode = \"" + node + "\"\n";
    }

    public static RunOptions seconds(int count) {
        return new RunOptions().duration(Duration.ofSeconds(count));
    }

    public static Trial of(String text, RunOptions options) throws IOException {
        Dissector dissector = new Analysis(Optional.empty(), EXAMPLE_KEYS, false, false).newDissector();
        List<Sent> frames = new ArrayList<>();
        options.frames(frame -> frames.add(new Sent(
                frame.startNs(), frame.channel(), dissector.dissect(frame).toFields())));
        List<String> notes = new ArrayList<>();
        List<ProcessValue> values = new ArrayList<>();
        Simulation simulation = new Simulation(new Scenario("trial.toml", text), options.notes(notes::add));
        simulation.gateway().subscribe(values::add);
        return new Trial(simulation.run(), notes, frames, values);
    }

    public long figure(String name) {
        return summary.figures().get(name);
    }

    public List<Sent> frames(String path, String value) {
        return frames.stream().filter(frame -> frame.is(path, value)).toList();
    }

    public List<ProcessValue> values(String device, String variable) {
        return values.stream()
                .filter(value ->
                        value.device().equals(device) && value.variable().equals(variable))
                .toList();
    }

    public List<String> absent() {
        return summary.devices().stream()
                .filter(device -> !device.joined())
                .map(Summary.Device::name)
                .toList();
    }
}
