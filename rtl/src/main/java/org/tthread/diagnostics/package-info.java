/**
 * Explanations of frozen windows, the deadlock settings, and a read-only view of the locks, threads
 * and pending calls. Not in Delphi.
 */
@NullMarked
package org.tthread.diagnostics;

import org.jspecify.annotations.NullMarked;
