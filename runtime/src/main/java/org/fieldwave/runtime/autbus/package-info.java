/** The AUTBUS modem, as the receiving and transmitting commands use it. */
@NullMarked
package org.fieldwave.runtime.autbus;

import org.jspecify.annotations.NullMarked;
