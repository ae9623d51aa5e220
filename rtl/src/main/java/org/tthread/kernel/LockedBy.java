package org.tthread.kernel;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Says which lock a thread must hold to use a field, or to call a method. The compile-time checker,
 * {@code tthread-check}, warns of any other use. It has no effect at run time. Not in Delphi.
 *
 * <pre>{@code
 * private final TCriticalSection section = new TCriticalSection();
 * private @LockedBy("section") long balance;
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.FIELD, ElementType.METHOD})
public @interface LockedBy {
  /**
   * Names the lock.
   *
   * @return the name of the field that has it, or {@code this} for the object's {@code TMonitor}
   */
  String value();
}
