/** Provokes the classic freeze and recovers from it. Start reading at {@code Freeze}. */
@NullMarked
package org.tthread.examples.deadlock;

import org.jspecify.annotations.NullMarked;
