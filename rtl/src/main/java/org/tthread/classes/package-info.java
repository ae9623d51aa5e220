/**
 * The threading part of Delphi's {@code System.Classes}: threads, and calls on the main thread.
 *
 * <p>In a Swing program the <em>main thread</em> is the event dispatch thread. It is not the thread
 * that runs {@code main}. A console program names its own with {@link
 * org.tthread.classes.Classes#initThreadSynchronization}.
 */
@NullMarked
package org.tthread.classes;

import org.jspecify.annotations.NullMarked;
