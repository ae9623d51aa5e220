/** A console producer and consumer, ported from {@code producer.pas}. */
@NullMarked
package org.tthread.examples.producer;

import org.jspecify.annotations.NullMarked;
