/** The threading part of Delphi's {@code System.SysUtils}. */
@NullMarked
package org.tthread.sysutils;

import org.jspecify.annotations.NullMarked;
