/** Three sorting threads, ported from {@code SortRace.pas}. Start reading at {@code TSorter}. */
@NullMarked
package org.tthread.examples.sort;

import org.jspecify.annotations.NullMarked;
