/** The SoapySDR 0.8 C API through Panama. Nothing is loaded until {@link org.fieldwave.soapy.Soapy#load()}. */
@NullMarked
package org.fieldwave.soapy;

import org.jspecify.annotations.NullMarked;
