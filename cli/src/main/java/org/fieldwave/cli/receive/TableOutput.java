package org.fieldwave.cli.receive;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.runtime.receive.Column;
import org.fieldwave.runtime.receive.JsonValues;
import org.fieldwave.runtime.receive.Origin;
import org.fieldwave.runtime.receive.Reception;
import org.fieldwave.runtime.receive.ReceptionSink;
import org.jspecify.annotations.Nullable;

/** The table for people. With several inputs, each one's name stands above its rows. */
final class TableOutput implements ReceptionSink {
    private static final Column TIME = Column.number("time s", 11);
    private static final int FLUSH_CHARS = 1 << 15;

    private final Terminal terminal;
    private final List<Column> columns;
    private final boolean namesInputs;
    private final boolean onScreen;
    private final StringBuilder pending = new StringBuilder();
    private @Nullable String inputName;

    TableOutput(Terminal terminal, List<Column> afterTime, boolean namesInputs) {
        this.terminal = terminal;
        this.namesInputs = namesInputs;
        columns = Stream.concat(Stream.of(TIME), afterTime.stream()).toList();
        onScreen = terminal.outIsScreen();
    }

    @Override
    public void accept(Origin origin, Reception reception) throws IOException {
        if (inputName == null) {
            appendRow(TIME.title(), columns.stream().skip(1).map(Column::title).toList());
        }
        if (namesInputs && !origin.name().equals(inputName)) {
            pending.append(Terminal.printable(origin.name())).append(":\n");
        }
        inputName = origin.name();
        appendRow(JsonValues.decimal(origin.timeNs(reception) / 1e9, 6), reception.cells());
        if (onScreen || pending.length() >= FLUSH_CHARS) {
            flush();
        }
    }

    @Override
    public void flush() throws IOException {
        byte[] rows = pending.toString().getBytes(UTF_8);
        pending.setLength(0);
        terminal.outBytes().write(rows);
    }

    @Override
    public void close() throws IOException {
        flush();
    }

    private void appendRow(String time, List<String> cells) {
        for (int n = 0; n < columns.size(); n++) {
            Column column = columns.get(n);
            String cell = n == 0 ? time : cells.get(n - 1);
            String text = cell.isEmpty() ? "-" : Terminal.printable(cell);
            int padding = Math.max(0, column.width() - text.length());
            boolean last = n == columns.size() - 1;
            pending.repeat(' ', column.rightAligned() ? padding : 0).append(text);
            pending.repeat(' ', column.rightAligned() || last ? 0 : padding).append(last ? "\n" : "  ");
        }
    }
}
