package org.fieldwave.upper.wirelesshart.hartip;

import java.time.Duration;

/**
 * What a server allows its clients.
 *
 * @param sessions at once, over TCP and UDP together
 * @param openingTime how long a connection may stay without a session
 * @param shortestIdleTime a client's inactivity time-out is raised to this
 * @param longestIdleTime or lowered to this
 */
public record HartIpLimits(int sessions, Duration openingTime, Duration shortestIdleTime, Duration longestIdleTime) {
    /** The 32 clients of a large gateway (HCF_SPEC-290 table 8). */
    public static final HartIpLimits DEFAULT =
            new HartIpLimits(32, Duration.ofSeconds(10), Duration.ofSeconds(1), Duration.ofMinutes(10));
}
