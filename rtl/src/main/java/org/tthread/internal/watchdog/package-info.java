/**
 * Notices a long wait or a freeze, reads the threads, has them analysed, and acts. Read {@code
 * LongWait} and {@code Watchdog} first, then {@code DeadlockBreaker}. For freezes, read {@code
 * FreezeDetector}, which pings the event loop, and {@code FreezeWatcher}, which reports.
 */
@NullMarked
package org.tthread.internal.watchdog;

import org.jspecify.annotations.NullMarked;
