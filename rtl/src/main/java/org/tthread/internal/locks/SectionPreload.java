package org.tthread.internal.locks;

/** Loads what a contended section needs. */
public final class SectionPreload {
  private SectionPreload() {}

  public static void run() {
    @SuppressWarnings("serial")
    AbstractSection unused = new AbstractSection() {};
    unused.rehearseContention();
  }
}
