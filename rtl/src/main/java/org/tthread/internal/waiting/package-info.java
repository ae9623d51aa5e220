/**
 * One wait, and the things that threads queue for. Read {@code Wait} first, which has the policy
 * for timeouts and interrupts, and then {@code WaitObject} and {@code Waiter}, the one waiter queue
 * behind events, mutexes, semaphores and conditions. A user holds those through a {@code Handle}.
 */
@NullMarked
package org.tthread.internal.waiting;

import org.jspecify.annotations.NullMarked;
