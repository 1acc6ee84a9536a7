package org.fieldwave.upper.wiapa.manager;

/** Hears what happens at a gateway, beyond the current values. */
public interface Observer {
    /** What is counted. */
    enum Figure {
        AGGREGATE_PACKETS,
        AGGREGATED_VALUES,
        /** For each aggregate, one frame for each value after the first, on each hop of its route. */
        AGGREGATION_FRAMES_SAVED,
        ALARMS,
        HEALTH_REPORTS,
        PATH_FAILURES,
        TAKEOVERS,
        JOINS_REFUSED,
        VCRS_REFUSED,
        FIRMWARE_UPDATES
    }

    /** Each published value once, even if a later one has overtaken it. */
    void onValue(String tag, int object, double value);

    void count(Figure figure, int amount);

    /** A line for the network's operator. */
    void note(String line);
}
