/**
 * A form that shows another program's output, ported from {@code Runner.pas}. Start reading at
 * {@code TRunner}.
 */
@NullMarked
package org.tthread.examples.runner;

import org.jspecify.annotations.NullMarked;
