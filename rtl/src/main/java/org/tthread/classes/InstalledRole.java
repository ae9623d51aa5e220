package org.tthread.classes;

import static org.tthread.classes.Classes.SyncList;
import static org.tthread.classes.Classes.ThreadLock;

import java.util.ArrayList;
import java.util.List;
import org.tthread.internal.MainRole;
import org.tthread.internal.Parker;

/** What this package tells the rest of the library about the main thread. */
final class InstalledRole extends MainRole {
  @Override
  public boolean isCurrent() {
    return MainThread.get().isCurrent();
  }

  @Override
  public List<Call> pendingCalls(int limit) {
    List<Call> calls = new ArrayList<>();
    try (var held = ThreadLock.guard()) {
      long now = Parker.nanoTime();
      SyncList.forEach(
          (call, tag, madeAt) -> {
            Runnable action = call instanceof ListedCall listed ? listed.action : call;
            calls.add(
                new Call(
                    call instanceof SyncCall,
                    action.getClass().getName(),
                    tag == null ? null : tag.lifecycle.thread.getName(),
                    now - madeAt));
            return calls.size() < limit;
          });
    }
    return calls;
  }
}
