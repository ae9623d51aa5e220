/**
 * One jar that explains a frozen Swing window. As an agent it starts at {@code AgentWatch}, and as
 * a command at {@code Main}. The analysis is the library's. Nothing here is for programs to call.
 */
@NullMarked
package org.tthread.freeze;

import org.jspecify.annotations.NullMarked;
