/**
 * Win32's synchronization calls and messages between threads, for static import. As in Win32, a
 * failure is a return value and {@link org.tthread.windows.Windows#getLastError}. There is no
 * windowing here.
 */
@NullMarked
package org.tthread.windows;

import org.jspecify.annotations.NullMarked;
