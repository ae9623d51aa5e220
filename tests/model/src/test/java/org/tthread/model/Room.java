package org.tthread.model;

import static org.tthread.model.Model.check;

/** What a lock guards: it notices a writer that is not alone. */
final class Room {
  private boolean writing;
  private int writes;

  void write() {
    check(!writing, "one writer at a time");
    writing = true;
    writes++;
    writing = false;
  }

  /** Returns the number of writes so far. */
  int read() {
    int seen = writes;
    check(!writing && seen == writes, "no write during a read");
    return seen;
  }
}
