/** The ports between the AUTBUS modem and its link layer (IEC PAS 63256, 7.2): modes, resources and code blocks. */
@NullMarked
package org.fieldwave.dsp.autbus;

import org.jspecify.annotations.NullMarked;
