/** Signal-processing kernels on the Vector API. Each has a plain twin in its test. */
@NullMarked
package org.fieldwave.dsp.kernel;

import org.jspecify.annotations.NullMarked;
