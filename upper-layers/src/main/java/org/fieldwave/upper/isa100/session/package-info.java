/** Secured sessions between ISA100.11a nodes, with their requests, answers and publications. */
@NullMarked
package org.fieldwave.upper.isa100.session;

import org.jspecify.annotations.NullMarked;
