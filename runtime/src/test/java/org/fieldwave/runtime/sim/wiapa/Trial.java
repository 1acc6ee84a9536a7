package org.fieldwave.runtime.sim.wiapa;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.fieldwave.mac.dissect.Dissector;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Value;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.security.KeyRing;
import org.fieldwave.runtime.sim.Scenario;
import org.fieldwave.runtime.sim.Simulation;
import org.fieldwave.runtime.sim.Summary;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.upper.gateway.ProcessValue;
import org.fieldwave.upper.wiapa.analyser.WiaPaAnalyser;

/** A finished simulation, with all that it said and sent. Frames are dissected with the default join key. */
record Trial(Summary summary, List<String> notes, List<Sent> frames, List<ProcessValue> values) {
    record Sent(long ns, int channel, Fields fields) {
        String get(String path) {
            return fields.find(path).map(Value::toString).orElse("");
        }

        boolean is(String path, String value) {
            return get(path).equals(value);
        }
    }

    static String text(String builtIn) {
        return Scenario.builtIn(builtIn).text();
    }

    static String event(String at, String action, String node) {
        return "\n[[event]]\nat = \"" + at + "\"\naction = \"" + action + "\"\nnode = \"" + node + "\"\n";
    }

    static RunOptions seconds(int count) {
        return new RunOptions().duration(Duration.ofSeconds(count));
    }

    static Trial of(String text, RunOptions options) throws IOException {
        Dissector dissector = Dissector.choosingAmong(List.of(
                new WiaPaAnalyser(KeyRing.ofJoinKeys(List.of(Key.parse("000102030405060708090a0b0c0d0e0f"))), false)));
        List<Sent> frames = new ArrayList<>();
        options.frames(frame -> frames.add(new Sent(
                frame.startNs(), frame.channel(), dissector.dissect(frame).toFields())));
        List<String> notes = new ArrayList<>();
        List<ProcessValue> values = new ArrayList<>();
        Simulation simulation = new Simulation(new Scenario("trial.toml", text), options.notes(notes::add));
        simulation.gateway().subscribe(values::add);
        return new Trial(simulation.run(), notes, frames, values);
    }

    long figure(String name) {
        return summary.figures().get(name);
    }

    List<Sent> frames(String path, String value) {
        return frames.stream().filter(frame -> frame.is(path, value)).toList();
    }

    List<ProcessValue> values(String device, String variable) {
        return values.stream()
                .filter(value ->
                        value.device().equals(device) && value.variable().equals(variable))
                .toList();
    }

    List<String> absent() {
        return summary.devices().stream()
                .filter(device -> !device.joined())
                .map(Summary.Device::name)
                .toList();
    }
}
