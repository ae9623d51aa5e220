/**
 * Gets work to the main thread. Read {@code CallSender} first, the worker's half of the protocol;
 * then {@code MainQueue}, which holds the work and decides what runs next; then {@code CallRunner}
 * and {@code LoopWaker}, the main thread's half. {@code CallSingletons} has the one instance of
 * each.
 *
 * <p>{@code CallSender.send} adds a {@code SyncCall} to the queue and calls the wake hook, which is
 * the {@code LoopWaker} unless the program has set another. The main thread takes the call, in the
 * waker's task or else in a drain of the {@code CallRunner}. Running it sets the call's own event,
 * which releases the sender.
 *
 * <p>A <i>call</i> is a {@code Runnable} for the main thread, and its <i>tag</i> is any object,
 * compared by identity. A <i>message</i> is for any thread, and waits in that thread's {@code
 * MessageQueue}. A <i>drain</i> runs the calls that were pending when it began.
 */
@NullMarked
package org.tthread.internal.calls;

import org.jspecify.annotations.NullMarked;
