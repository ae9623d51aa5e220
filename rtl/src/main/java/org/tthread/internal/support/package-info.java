/**
 * What every other package stands on: parking, spinning, time, the settings, the log and names.
 * Nothing here knows of a lock or a wait. Read {@code Parker} first, the only contact with the
 * scheduler and the clock, and then {@code SpinPolicy}.
 */
@NullMarked
package org.tthread.internal.support;

import org.jspecify.annotations.NullMarked;
