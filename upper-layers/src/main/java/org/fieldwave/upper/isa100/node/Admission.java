package org.fieldwave.upper.isa100.node;

import org.fieldwave.upper.isa100.object.JoinSecret;

/** What a node needs of the manager to take part. */
public record Admission(int address, int contract, JoinSecret.Keys keys) {}
