package org.fieldwave.cli.simulate;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Function;
import org.fieldwave.cli.view.View;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.FrameHandler;
import org.fieldwave.runtime.analysis.Analysis;
import org.fieldwave.runtime.autbus.AutbusSettings;
import org.fieldwave.runtime.autbus.DlpduDecoder;
import org.fieldwave.runtime.output.SummaryJson;
import org.fieldwave.runtime.receive.Decoder;
import org.fieldwave.runtime.receive.Origin;
import org.fieldwave.runtime.receive.Reception;
import org.fieldwave.runtime.receive.ReceptionSink;
import org.fieldwave.runtime.receive.Tally;
import org.fieldwave.runtime.sim.Summary;
import org.fieldwave.runtime.wpan.WpanDecoder;

/** Shows a network in the browser as an analyser would see it that hears every frame sent. */
final class NetworkView implements FrameHandler {
    private static final Origin ORIGIN = Origin.ofPackets("network", 0, false);

    private final View view;
    private final WpanDecoder air = new WpanDecoder(List.of(), false, Analysis.AUTO);
    private final Function<Frame, Reception> receptions;
    private final ReceptionSink sink;

    NetworkView(View view, String protocol) throws IOException {
        this.view = view;
        DlpduDecoder bus = new DlpduDecoder(AutbusSettings.DEFAULT);
        boolean wired = protocol.equals(bus.phy());
        Decoder decoder = wired ? bus : air;
        receptions = wired ? bus::receptionOf : air::receptionOf;
        sink = view.frames(decoder.phy(), decoder.columns());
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

    /** Adds the run's summary, with what the analyser has learnt of the network. */
    void finish(Summary summary) throws IOException {
        ObjectMapper json = new ObjectMapper();
        ObjectNode whole = (ObjectNode) json.readTree(summary.toJson());
        whole.setAll(((ObjectNode) json.readTree(SummaryJson.of(air, new Tally()))).retain("networks"));
        view.show("summary", whole.toString());
    }
}
