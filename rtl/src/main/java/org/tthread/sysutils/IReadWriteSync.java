package org.tthread.sysutils;

/** A lock for many readers or one writer. Delphi: {@code IReadWriteSync}. */
public interface IReadWriteSync {
  /** Takes a read hold, waiting while another thread writes. Delphi: {@code BeginRead}. */
  void beginRead();

  /**
   * Gives up one read hold. Delphi: {@code EndRead}.
   *
   * @throws IllegalMonitorStateException if the current thread has none
   */
  void endRead();

  /**
   * Takes a write hold, waiting while another thread reads or writes. Delphi: {@code BeginWrite}.
   *
   * @return false if another thread wrote during the wait, so that what was read before is stale
   */
  boolean beginWrite();

  /**
   * Gives up one write hold. Delphi: {@code EndWrite}.
   *
   * @throws IllegalMonitorStateException if the current thread has none
   */
  void endWrite();
}
