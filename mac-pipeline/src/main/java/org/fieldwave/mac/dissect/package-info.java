/** Describing frames for people and programs: what every protocol's analyser gives, and the choice among them. */
@NullMarked
package org.fieldwave.mac.dissect;

import org.jspecify.annotations.NullMarked;
