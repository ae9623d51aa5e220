/** Runnable examples, each in a package of its own, and their launcher. */
@NullMarked
package org.tthread.examples;

import org.jspecify.annotations.NullMarked;
