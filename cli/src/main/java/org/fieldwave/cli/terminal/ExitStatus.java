package org.fieldwave.cli.terminal;

/** What the process tells its caller. */
public final class ExitStatus {
    public static final int DONE = 0;
    public static final int FAILED = 1;

    /** Wrong usage or unreadable input. */
    public static final int BAD_INPUT = 2;

    /** Stopped by Ctrl-C before the end of finite work. */
    public static final int INTERRUPTED = 130;

    private ExitStatus() {}
}
