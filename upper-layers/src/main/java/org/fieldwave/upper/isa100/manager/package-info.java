/** The ISA100.11a system manager, with its security manager and the gateway, and the provisioner. */
@NullMarked
package org.fieldwave.upper.isa100.manager;

import org.jspecify.annotations.NullMarked;
