package org.fieldwave.mac.autbus.data;

import org.fieldwave.mac.autbus.frame.Service;
import org.fieldwave.mac.autbus.frame.User;

/**
 * Where and how a message is to go.
 *
 * @param destination a node, a group or the broadcast address
 * @param serviceType its TYPE, which is its priority, and picks the channel
 */
public record Route(Service service, int destination, int serviceType, User user) {
    Route to(int node) {
        return new Route(service, node, serviceType, user);
    }
}
