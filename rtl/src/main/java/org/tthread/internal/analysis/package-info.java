/**
 * Finds what is wrong with a set of threads, and puts it into words. It is pure: it has no thread,
 * no clock and no state. Read {@code ThreadGraph} first, the input; then {@code GraphAnalysis},
 * which makes {@code Findings} of it; then {@code WaitReports} and {@code FreezeReport}. The latter
 * blames a method with the help of {@code Profile} and {@code ProgramCode}.
 */
@NullMarked
package org.tthread.internal.analysis;

import org.jspecify.annotations.NullMarked;
