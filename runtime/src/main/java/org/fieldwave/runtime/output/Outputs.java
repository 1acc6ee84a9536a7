package org.fieldwave.runtime.output;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.fieldwave.captures.io.Output;
import org.fieldwave.runtime.receive.Origin;
import org.fieldwave.runtime.receive.Reception;
import org.fieldwave.runtime.receive.ReceptionSink;

/**
 * Several outputs as one. When the reader of a pipe leaves, a file's other outputs are still completed, so that {@code
 * decode -o all.pcapng | head} gives a whole capture. A live stream has no end to wait for, and stops.
 */
public final class Outputs implements ReceptionSink {
    private final List<ReceptionSink> all = new ArrayList<>();
    private final List<ReceptionSink> listening = new ArrayList<>();
    private boolean live;

    public Outputs add(ReceptionSink sink) {
        all.add(sink);
        listening.add(sink);
        return this;
    }

    @Override
    public void begin(Origin origin) throws IOException {
        live = origin.live();
        for (ReceptionSink sink : List.copyOf(listening)) {
            try {
                sink.begin(origin);
            } catch (IOException e) {
                dropOrThrow(sink, e);
            }
        }
    }

    @Override
    public void accept(Origin origin, Reception reception) throws IOException {
        for (int n = listening.size() - 1; n >= 0; n--) {
            try {
                listening.get(n).accept(origin, reception);
            } catch (IOException e) {
                dropOrThrow(listening.get(n), e);
            }
        }
    }

    @Override
    public void flush() throws IOException {
        for (int n = listening.size() - 1; n >= 0; n--) {
            try {
                listening.get(n).flush();
            } catch (IOException e) {
                dropOrThrow(listening.get(n), e);
            }
        }
    }

    /** Closes every output, then throws the first failure that is more than a closed pipe. */
    @Override
    public void close() throws IOException {
        IOException failure = null;
        for (ReceptionSink sink : all) {
            try {
                sink.close();
            } catch (IOException e) {
                failure = failure != null || Output.isClosedPipe(e) ? failure : e;
            }
        }
        if (failure != null) {
            throw failure;
        }
    }

    private void dropOrThrow(ReceptionSink sink, IOException e) throws IOException {
        if (!Output.isClosedPipe(e) || live || listening.size() == 1) {
            throw e;
        }
        listening.remove(sink);
    }
}
