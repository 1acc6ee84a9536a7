package org.fieldwave.cli.simulate;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.fieldwave.cli.view.View;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.FrameHandler;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.security.KeyRing;
import org.fieldwave.runtime.analysis.Analysis;
import org.fieldwave.runtime.autbus.AutbusSettings;
import org.fieldwave.runtime.autbus.DlpduDecoder;
import org.fieldwave.runtime.output.SummaryJson;
import org.fieldwave.runtime.receive.Decoder;
import org.fieldwave.runtime.receive.Origin;
import org.fieldwave.runtime.receive.Reception;
import org.fieldwave.runtime.receive.ReceptionSink;
import org.fieldwave.runtime.sim.Simulation;
import org.fieldwave.runtime.sim.Summary;
import org.fieldwave.runtime.wpan.WpanDecoder;

/** Shows a network in the browser as an analyser would see it that has its join keys and hears every frame sent. */
final class NetworkView implements FrameHandler {
    private static final Origin ORIGIN = Origin.ofPackets("network", 0, false);

    private final View view;
    private final Decoder decoder;
    private final Function<Frame, Reception> receptions;
    private final ReceptionSink sink;

    NetworkView(View view, Simulation simulation) throws IOException {
        this.view = view;
        KeyRing keys = KeyRing.ofJoinKeys(
                simulation.joinKeys().stream().map(Key::parse).toList());
        WpanDecoder air = new WpanDecoder(List.of(), false, new Analysis(Optional.empty(), keys, false, false));
        DlpduDecoder bus = new DlpduDecoder(AutbusSettings.DEFAULT);
        boolean wired = simulation.protocol().equals(bus.phy());
        decoder = wired ? bus : air;
        receptions = wired ? bus::receptionOf : air::receptionOf;
        sink = view.frames(decoder.phy(), decoder.columns(), () -> withFindings(simulation.summarySoFar()));
        sink.begin(ORIGIN);
    }

    @Override
    public void onFrame(Frame frame) {
        try {
            sink.accept(ORIGIN, receptions.apply(frame));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void finish(Summary summary) throws IOException {
        view.show("summary", withFindings(summary));
    }

    private String withFindings(Summary summary) throws IOException {
        ObjectMapper json = new ObjectMapper();
        ObjectNode whole = (ObjectNode) json.readTree(summary.toJson());
        return whole.setAll((ObjectNode) json.readTree(SummaryJson.of(decoder.findings())))
                .toString();
    }
}
