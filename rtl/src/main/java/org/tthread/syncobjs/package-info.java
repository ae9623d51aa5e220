/** Delphi's {@code System.SyncObjs}. Waits follow the policy of {@link org.tthread.kernel}. */
@NullMarked
package org.tthread.syncobjs;

import org.jspecify.annotations.NullMarked;
