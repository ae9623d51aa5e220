/**
 * A javac plug-in that warns of threading mistakes. {@code TThreadPlugin} hands each top-level
 * class, as a {@code Source}, to the six checks. {@code Library} is the table of what methods do.
 * {@code CallSearch} follows calls, and {@code LockFlow} follows locks through a method.
 */
@NullMarked
package org.tthread.check;

import org.jspecify.annotations.NullMarked;
