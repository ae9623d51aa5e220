/**
 * Delphi's {@code System.Threading}, on the JDK's {@link java.util.concurrent.ThreadPoolExecutor}.
 * On the main thread every wait here runs synchronized and queued calls, as {@link
 * org.tthread.classes.TThread#waitFor()} does.
 */
@NullMarked
package org.tthread.threading;

import org.jspecify.annotations.NullMarked;
