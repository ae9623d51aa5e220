/** What the higher packages need of messages. Not exported, and not API. */
@NullMarked
package org.tthread.windows.internal;

import org.jspecify.annotations.NullMarked;
