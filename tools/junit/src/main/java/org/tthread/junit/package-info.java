/** Runs JUnit Jupiter tests under {@link org.tthread.diagnostics.Checks}. */
@NullMarked
package org.tthread.junit;

import org.jspecify.annotations.NullMarked;
