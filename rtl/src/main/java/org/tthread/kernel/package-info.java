/**
 * The primitives that Windows gives a Delphi program: critical sections and events.
 *
 * <p>Every wait in the library follows one policy. A timeout is in milliseconds or a {@link
 * java.time.Duration}; 0 polls; {@link org.tthread.kernel.Waitable#INFINITE}, written as -1 or
 * 4294967295, never ends; any other negative value is an {@link
 * java.lang.IllegalArgumentException}. No wait times out early. An interrupt does not end a wait
 * and stays set, except in the {@code java.util.concurrent} views and the methods named {@code
 * Interruptibly}. A null argument is a {@link java.lang.NullPointerException} unless it is marked
 * nullable.
 */
@NullMarked
package org.tthread.kernel;

import org.jspecify.annotations.NullMarked;
