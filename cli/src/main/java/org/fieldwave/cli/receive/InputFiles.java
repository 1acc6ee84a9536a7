package org.fieldwave.cli.receive;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fieldwave.captures.Input;
import org.fieldwave.captures.io.ByteStream;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.cli.options.FileGuard;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.dsp.InputException;
import org.fieldwave.runtime.receive.ReceiveRun;

/** The files of one command line. A bad one is reported, and the others are still decoded. */
final class InputFiles implements Closeable {
    private final Terminal terminal;
    private final List<Path> paths;
    private final List<Input> inputs = new ArrayList<>();
    private final List<String> silent = new ArrayList<>();
    private boolean anyFound;
    private int failures;
    private volatile double shareDone;
    private volatile double shareInHand = 1;

    InputFiles(Terminal terminal, List<Path> paths, Overrides overrides) throws IOException {
        this.terminal = terminal;
        this.paths = paths;
        if (paths.stream().filter(ByteStream::isStandardStream).count() > 1) {
            throw new InputException("standard input can be read only once; name - once");
        }
        for (Path path : paths) {
            try {
                add(Input.open(path, overrides, terminal::warn));
            } catch (InputException e) {
                fail(e);
            }
        }
    }

    /** Those that could be opened. */
    List<Input> inputs() {
        return inputs;
    }

    boolean anyFailed() {
        return failures > 0;
    }

    /** Protects every file that was named, also one that could not be opened. */
    void declare(FileGuard guard) {
        paths.forEach(guard::reads);
        inputs.forEach(input -> input.files().forEach(guard::reads));
    }

    void feed(ReceiveRun run) throws IOException {
        double totalBytes = inputs.stream().mapToDouble(InputFiles::weight).sum();
        int failuresBefore = failures;
        for (Input input : inputs) {
            shareInHand = weight(input) / totalBytes;
            try {
                if (!run.isStopped()) {
                    read(input, run);
                }
            } catch (InputException e) {
                // If nothing at all could be read, the message is the whole result and needs no summary after it.
                if (failures - failuresBefore == inputs.size() - 1) {
                    throw e;
                }
                fail(e);
            }
            shareDone = Math.min(1, shareDone + shareInHand);
        }
    }

    /** Names the inputs that gave nothing while others did, which the run's own advice does not cover. */
    void noteSilentInputs() {
        if (anyFound && !silent.isEmpty()) {
            String more = silent.size() > 1 ? " and " + (silent.size() - 1) + " more" : "";
            terminal.note("Nothing was found in " + silent.getFirst() + more + "; decode one alone to see why");
        }
    }

    double progress(ReceiveRun run) {
        return shareDone + shareInHand * run.inputProgress();
    }

    @Override
    public void close() throws IOException {
        for (Input input : inputs) {
            input.close();
        }
    }

    /** A glob such as {@code x.sigmf-*} names one recording twice. */
    private void add(Input input) throws IOException {
        if (input.files().size() > 1
                && !inputs.isEmpty()
                && inputs.getLast().files().equals(input.files())) {
            input.close();
        } else {
            inputs.add(input);
        }
    }

    private void read(Input input, ReceiveRun run) throws IOException {
        long before = run.tally().good();
        run.read(input);
        anyFound |= run.tally().good() > 0;
        if (run.tally().good() == before) {
            silent.add(input.name());
        }
    }

    private void fail(InputException e) {
        failures++;
        terminal.report(e);
    }

    private static double weight(Input input) {
        return 1.0 + input.sizeBytes().orElse(0);
    }
}
