/**
 * The two lock protocols. Read {@code AbstractSection} first; {@code ReadWriteCore} builds on it,
 * with {@code ReaderSlots} for the read holds. {@code LockRegistry} lists locks for the inspector,
 * and {@code LockUsage} is checking mode.
 */
@NullMarked
package org.tthread.internal.locks;

import org.jspecify.annotations.NullMarked;
