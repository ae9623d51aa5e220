/** PIT plugins, with which {@code tests/mutate} can afford a JVM for each mutant. */
@NullMarked
package org.tthread.mutation;

import org.jspecify.annotations.NullMarked;
