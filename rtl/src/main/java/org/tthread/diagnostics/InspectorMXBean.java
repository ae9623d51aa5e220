package org.tthread.diagnostics;

/** The {@link Inspector} over JMX. It is read-only. Not in Delphi. */
public interface InspectorMXBean {
  /**
   * As {@link Inspector#snapshot}.
   *
   * @return the snapshot
   */
  Snapshot getSnapshot();

  /**
   * As {@link Inspector#report}.
   *
   * @return the report
   */
  String getReport();
}
