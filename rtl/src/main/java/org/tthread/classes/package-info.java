/** The threading part of Delphi's {@code System.Classes}: threads, and calls on the main thread. */
@NullMarked
package org.tthread.classes;

import org.jspecify.annotations.NullMarked;
