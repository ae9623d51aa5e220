/** The threading part of Delphi's {@code Vcl.Forms}, on Swing. */
@NullMarked
package org.tthread.forms;

import org.jspecify.annotations.NullMarked;
