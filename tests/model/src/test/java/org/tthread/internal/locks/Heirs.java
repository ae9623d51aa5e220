package org.tthread.internal.locks;

/** Lets a scenario wait until a section is promised to a waiter. */
public final class Heirs {
  private Heirs() {}

  public static boolean hasOne(AbstractSection section) {
    return section.hasHeir();
  }
}
