/** JMH benchmarks of each kernel and of whole chains. Scores are in samples or bits a microsecond. */
@NullMarked
package org.fieldwave.perf.bench;

import org.jspecify.annotations.NullMarked;
