package org.fieldwave.runtime.receive;

/** A column of the table for people. A longer cell is never cut; it pushes the rest of its row aside. */
public record Column(String title, int width, boolean rightAligned) {
    public static Column number(String title, int width) {
        return new Column(title, width, true);
    }

    public static Column text(String title, int width) {
        return new Column(title, width, false);
    }
}
