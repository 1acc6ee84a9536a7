package org.fieldwave.cli.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Base64;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/** The frame list in compressed pages, of which a browser unpacks only those that are on the screen. */
final class FramePages {
    static final int ROWS_PER_PAGE = 512;

    private static final int KEPT_PAGES = 200;

    private final NavigableMap<Long, String> latest = new TreeMap<>();
    private final StringBuilder open = new StringBuilder();
    private long rows;

    /** Adds one line; returns the page that it completes. */
    Optional<String> add(String row) throws IOException {
        open.append(row).append('\n');
        if (++rows % ROWS_PER_PAGE != 0) {
            return Optional.empty();
        }
        String page = openPage();
        open.setLength(0);
        latest.put(rows / ROWS_PER_PAGE - 1, page);
        if (latest.size() > KEPT_PAGES) {
            latest.pollFirstEntry();
        }
        return Optional.of(page);
    }

    long rows() {
        return rows;
    }

    /** The first row that {@link #page} still has. */
    long firstKeptRow() {
        return latest.isEmpty() ? 0 : latest.firstKey() * ROWS_PER_PAGE;
    }

    Optional<String> page(long number) throws IOException {
        return number == rows / ROWS_PER_PAGE ? Optional.of(openPage()) : Optional.ofNullable(latest.get(number));
    }

    /** The rows since the last full page, deflated and in Base64. */
    String openPage() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (Deflater deflater = new Deflater(Deflater.BEST_SPEED);
                OutputStream out = new DeflaterOutputStream(packed, deflater)) {
            out.write(open.toString().getBytes(UTF_8));
        }
        return Base64.getEncoder().encodeToString(packed.toByteArray());
    }
}
