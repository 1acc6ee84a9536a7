package org.fieldwave.sdr;

import java.util.ArrayList;
import java.util.List;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.soapy.SoapyChannel;
import org.fieldwave.soapy.SoapyChannel.NativeFormat;

/** The stream formats that Fieldwave takes, under SoapySDR's names, the most precise first. */
enum WireFormat {
    CF32,
    CS16,
    CS8,
    CU8;

    SampleFormat format() {
        return switch (this) {
            case CF32 -> SampleFormat.CF32;
            case CS16 -> SampleFormat.CI16;
            case CS8 -> SampleFormat.CI8;
            case CU8 -> SampleFormat.CU8;
        };
    }

    /** The formats to try. The native one comes first, unless its samples do not fill it, as 12 bits in 16 do not. */
    static List<WireFormat> bestFor(SoapyChannel channel) {
        List<String> offered = Abilities.answer(channel::formats, List.of());
        NativeFormat own = Abilities.answer(channel::nativeFormat, new NativeFormat("", 0));
        List<WireFormat> formats = new ArrayList<>();
        for (WireFormat wire : values()) {
            boolean isOwn = wire.name().equals(own.name())
                    && own.fullScale() > wire.format().type().fullScale() / 2;
            if (offered.isEmpty() || offered.contains(wire.name())) {
                formats.add(isOwn ? 0 : formats.size(), wire);
            }
        }
        return formats;
    }
}
