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

  /**
   * As {@link Freezes#examine()}.
   *
   * @return the report, or an empty string if the main thread is not frozen
   */
  default String getFreeze() {
    return "";
  }
}
