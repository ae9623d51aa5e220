/**
 * Gets work to the main thread. {@code Calls} has the shared state; read {@code CallSender} and
 * then {@code CallServer}, the two halves of the protocol, and then {@code LoopWaker}, which has a
 * toolkit's loop serve. Each thread's messages are in a {@code Mailbox}, in one order with the
 * calls. A tag is any object, compared by identity.
 */
@NullMarked
package org.tthread.internal.calls;

import org.jspecify.annotations.NullMarked;
