/** Hashes the files under a folder on several threads. Start reading at {@code Hasher}. */
@NullMarked
package org.tthread.examples.checksums;

import org.jspecify.annotations.NullMarked;
