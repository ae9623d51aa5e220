/** The machinery under the public classes. Not exported, and not API: it changes without notice. */
@NullMarked
package org.tthread.internal;

import org.jspecify.annotations.NullMarked;
