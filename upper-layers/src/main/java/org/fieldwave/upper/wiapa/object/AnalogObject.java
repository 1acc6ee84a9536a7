package org.fieldwave.upper.wiapa.object;

import java.util.Optional;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.upper.wiapa.packet.Attribute;
import org.fieldwave.upper.wiapa.packet.Format;
import org.fieldwave.upper.wiapa.packet.Message;
import org.fieldwave.upper.wiapa.packet.Reading;

/** An analog input or output object (10.2.3). Either publishes its out value, and reports when that crosses a limit. */
public final class AnalogObject {
    private static final long MAX_PERIOD_MS = 86_400_000;

    private final ObjectSpec spec;
    private final Attributes.Kept action;
    private final Attributes.Kept periodMs;
    private final Attributes.Kept highLimit;
    private final Attributes.Kept lowLimit;
    private final Attribute published;

    /** What the sensor gave, or what the output was told. */
    private double input;

    private double out;
    private long sampleAsn;
    /** The limit that the value was last reported to be beyond, or else the value's own attribute. */
    private Attribute alarm;

    public AnalogObject(ObjectSpec spec, Attributes attributes, long minPeriodMs) {
        this.spec = spec;
        int id = spec.id();
        double most = Float.MAX_VALUE;
        action = attributes.keep(id, Attribute.ACTION, 1, 0, 1);
        periodMs = attributes.keep(
                id, Attribute.PERIOD_MS, (double) spec.periodMs(), (double) minPeriodMs, (double) MAX_PERIOD_MS);
        highLimit = attributes.keep(id, Attribute.HIGH_LIMIT, spec.limits().high(), -most, most);
        lowLimit = attributes.keep(id, Attribute.LOW_LIMIT, spec.limits().low(), -most, most);
        published = spec.isOutput() ? Attribute.OUTPUT_VALUE : Attribute.OUT_VALUE;
        alarm = published;
        attributes.show(id, published, () -> out);
        attributes.showOctets(id, Attribute.SCALE, this::scale);
        if (spec.isOutput()) {
            out = Math.clamp(0.0, spec.scale().low(), spec.scale().high());
            attributes.show(id, Attribute.READ_BACK_VALUE, () -> out);
            attributes.show(id, Attribute.INPUT_VALUE, () -> input);
            attributes.allow(id, Attribute.INPUT_VALUE, -most, most, this::drive);
            attributes.allow(
                    id, Attribute.OUTPUT_VALUE, spec.scale().low(), spec.scale().high(), this::drive);
        } else {
            attributes.show(id, Attribute.PROCESS_VALUE, () -> input);
            attributes.show(id, Attribute.ASN, () -> (double) sampleAsn);
        }
    }

    public ObjectSpec spec() {
        return spec;
    }

    /** 0 while it is stopped. */
    public long wantedPeriodMs() {
        return action.get() == 0 ? 0 : (long) periodMs.get();
    }

    /** Gives an output its input: a setpoint, or a value that it subscribes to. */
    public void drive(double value) {
        if (spec.isOutput() && Double.isFinite(value)) {
            input = value;
            if (action.get() != 0) {
                out = Math.clamp(value, spec.scale().low(), spec.scale().high());
                spec.actuator().accept(out);
            }
        }
    }

    public Message.Publish sample(long asn) {
        sampleAsn = asn;
        if (!spec.isOutput()) {
            input = spec.sensor().getAsDouble();
            out = spec.valueOf(input);
        }
        return new Message.Publish(
                spec.id(), published.index(), Reading.at(asn, out).toBytes());
    }

    /** A report, if the latest sample lies on another side of the limits than the one before. */
    public Optional<Message.Report> checkLimits() {
        Attribute before = alarm;
        alarm = out > highLimit.get() ? Attribute.HIGH_LIMIT : out < lowLimit.get() ? Attribute.LOW_LIMIT : published;
        return alarm == before
                ? Optional.empty()
                : Optional.of(new Message.Report(
                        spec.id(), alarm.index(), Reading.at(sampleAsn, out).toBytes()));
    }

    private Bytes scale() {
        OctetWriter low = Format.writeFloat(spec.scale().low(), new OctetWriter());
        return Bytes.of(Format.writeFloat(spec.scale().high(), low));
    }
}
