/**
 * Shows the freeze and the locks of another JVM, as text or in a window. Start reading at {@code
 * Target}.
 */
@NullMarked
package org.tthread.examples.inspector;

import org.jspecify.annotations.NullMarked;
