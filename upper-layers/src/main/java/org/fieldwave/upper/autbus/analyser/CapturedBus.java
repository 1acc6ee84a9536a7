package org.fieldwave.upper.autbus.analyser;

import java.util.Optional;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.DlpduType;
import org.fieldwave.mac.autbus.frame.Field;
import org.fieldwave.mac.autbus.plan.BusConfig;
import org.fieldwave.mac.autbus.plan.BusView;
import org.jspecify.annotations.Nullable;

/** Learns a bus from DLPDUs of which only the time is known. Frames are counted on from each basic configuration. */
public final class CapturedBus {
    private @Nullable BusView view;
    private long configuredFrame;
    private long configuredNs;

    public Optional<BusView> view() {
        return Optional.ofNullable(view);
    }

    public void learn(Dlpdu dlpdu, long timeNs) {
        if (dlpdu.type() == DlpduType.DATA || !dlpdu.isWellFormed() || !dlpdu.crcOk()) {
            return;
        }
        if (dlpdu.type() == DlpduType.BASIC_CONFIGURATION) {
            BusConfig.read(dlpdu).ifPresent(config -> configure(config, dlpdu.getLong(Field.FRAME_ID), timeNs));
        } else if (view != null) {
            double frames = (double) (timeNs - configuredNs)
                    / view.config().transmitMode().frameNs();
            view.learn(dlpdu, configuredFrame + Math.round(frames));
        }
    }

    private void configure(BusConfig config, long frame, long timeNs) {
        if (view == null || frame < configuredFrame || !view.config().equals(config)) {
            view = new BusView(config);
        }
        view.expire(frame);
        configuredFrame = frame;
        configuredNs = timeNs;
    }
}
