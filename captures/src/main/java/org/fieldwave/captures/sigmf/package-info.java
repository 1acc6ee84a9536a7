/** SigMF: metadata, pairs, archives and annotations. */
@NullMarked
package org.fieldwave.captures.sigmf;

import org.jspecify.annotations.NullMarked;
