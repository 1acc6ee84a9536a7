package org.fieldwave.mac.autbus.data;

import java.util.function.Consumer;
import org.fieldwave.mac.autbus.plan.Directory;
import org.fieldwave.mac.autbus.table.Limits;
import org.fieldwave.mac.autbus.table.LinkError;

/**
 * What the data services have of a node while it is on a bus.
 *
 * @param node its id
 * @param errors takes each error that is to be counted
 */
public record Connection(
        int node, Directory directory, Outbox outbox, Retrier retrier, Limits limits, Consumer<LinkError> errors) {}
