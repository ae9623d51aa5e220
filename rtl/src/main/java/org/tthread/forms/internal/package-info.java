/** The Swing side of the main thread. Not exported, and not API. */
@NullMarked
package org.tthread.forms.internal;

import org.jspecify.annotations.NullMarked;
