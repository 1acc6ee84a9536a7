package org.fieldwave.cli.terminal;

import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.fieldwave.dsp.Quantities;

/** Shows how far long work has got, on a screen only. It asks from its own thread, so the work pays nothing. */
public final class ProgressBar implements AutoCloseable {
    private static final int FIRST_AFTER_MS = 700;
    private static final int EVERY_MS = 200;
    private static final int CELLS = 24;
    private static final int MAX_COLUMNS = 79;

    private final Terminal terminal;
    private final DoubleSupplier fraction;
    private final Supplier<String> detail;
    private final long startNs = System.nanoTime();
    private final Thread painter =
            Thread.ofPlatform().daemon().name("fieldwave-progress").unstarted(this::paint);
    private boolean closed;

    private ProgressBar(Terminal terminal, DoubleSupplier fraction, Supplier<String> detail) {
        this.terminal = terminal;
        this.fraction = fraction;
        this.detail = detail;
    }

    /**
     * Starts a bar.
     *
     * @param fraction how much is done, from 0 to 1; NaN where the end is not known
     * @param detail a few words to show beside the bar
     */
    public static ProgressBar start(Terminal terminal, DoubleSupplier fraction, Supplier<String> detail) {
        ProgressBar bar = new ProgressBar(terminal, fraction, detail);
        if (terminal.errIsScreen()) {
            bar.painter.start();
        }
        return bar;
    }

    @Override
    public synchronized void close() {
        closed = true;
        painter.interrupt();
        terminal.clearStatus();
    }

    static String line(double fraction, double elapsedSeconds, String detail) {
        if (Double.isNaN(fraction)) {
            return detail;
        }
        double done = Math.clamp(fraction, 0, 1);
        int filled = (int) (done * CELLS);
        String bar = "[" + "#".repeat(filled) + " ".repeat(CELLS - filled) + "]";
        String left = done > 0
                ? ", " + Quantities.formatSeconds(Math.ceil(elapsedSeconds * (1 - done) / done)) + " left"
                : "";
        return String.format(Locale.ROOT, "%s %3d%% %s%s", bar, (int) (100 * done), detail, left);
    }

    private void paint() {
        try {
            Thread.sleep(FIRST_AFTER_MS);
            while (paintOnce()) {
                Thread.sleep(EVERY_MS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized boolean paintOnce() {
        if (!closed) {
            String line = line(fraction.getAsDouble(), (System.nanoTime() - startNs) / 1e9, detail.get());
            terminal.showStatus(line.substring(0, Math.min(line.length(), MAX_COLUMNS)));
        }
        return !closed;
    }
}
