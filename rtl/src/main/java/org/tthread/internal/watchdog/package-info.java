/**
 * Finds out who is stuck, and says so. {@code Camera} takes a {@code Picture} of the threads,
 * {@code Analysis} finds what is wrong in it, {@code Reports} words that, and {@code Watchdog} acts
 * on it. Read them in that order. A long wait shows up here as a {@code Stall} before an {@code
 * Obstacle}. A freeze begins as a {@code Silence}, which a {@code FreezeWatch} follows and has
 * examined.
 */
@NullMarked
package org.tthread.internal.watchdog;

import org.jspecify.annotations.NullMarked;
