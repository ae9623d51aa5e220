/**
 * What every other package stands on: parking, lingering, time, the settings, the log and names.
 * Nothing here knows of a lock or a wait. Read {@code Parker} first, the only contact with the
 * scheduler and the clock, and then {@code Linger}.
 */
@NullMarked
package org.tthread.internal.support;

import org.jspecify.annotations.NullMarked;
