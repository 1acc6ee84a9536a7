package org.fieldwave.mac.isa100.table;

/** An entry of one of a device's tables. Writing it replaces the entry that has the same index. */
public interface Row {
    int index();
}
