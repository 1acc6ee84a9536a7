/** Made-up traffic with known contents, for sweeps, benchmarks and profiles. */
@NullMarked
package org.fieldwave.perf.signal;

import org.jspecify.annotations.NullMarked;
