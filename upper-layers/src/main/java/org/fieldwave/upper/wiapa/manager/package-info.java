/** WIA-PA's gateway device: its network manager, its security manager, and the data image that hosts see. */
@NullMarked
package org.fieldwave.upper.wiapa.manager;

import org.jspecify.annotations.NullMarked;
