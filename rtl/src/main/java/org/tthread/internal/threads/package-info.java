/**
 * Who a thread is: whether it is the main thread, and whether it has ended. It lies below the locks
 * so that they can ask. Read {@code MainThread} first, and then {@code EventLoopThread}, which
 * makes one identity of the threads that AWT uses in turn.
 */
@NullMarked
package org.tthread.internal.threads;

import org.jspecify.annotations.NullMarked;
