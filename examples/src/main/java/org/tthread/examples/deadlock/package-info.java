/** Provokes three freezes and shows their reports. Start reading at {@code Scene}. */
@NullMarked
package org.tthread.examples.deadlock;

import org.jspecify.annotations.NullMarked;
