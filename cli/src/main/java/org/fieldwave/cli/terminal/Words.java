package org.fieldwave.cli.terminal;

/** Small pieces of English. */
public final class Words {
    private Words() {}

    /** "1 frame", "2 frames". */
    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
