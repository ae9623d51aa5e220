package org.tthread.classes;

import static org.tthread.classes.Classes.SyncList;
import static org.tthread.classes.Classes.ThreadLock;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.MainRole;
import org.tthread.internal.Parker;
import org.tthread.internal.Wait;
import org.tthread.internal.WaitObject;

/** What this package tells the rest of the library about the main thread. */
final class InstalledRole extends MainRole {
  @Override
  public boolean isCurrent() {
    return MainThread.get().isCurrent();
  }

  @Override
  public boolean isLoopThread() {
    return MainThread.loop().isLoopThread();
  }

  @Override
  public @Nullable Thread loopThread() {
    return MainThread.loop().findLoopThread();
  }

  @Override
  public void postToLoop(Runnable task) {
    MainThread.loop().post(task);
  }

  @Override
  public int await(Wait wait, WaitObject... objects) {
    return CallServer.await(wait, objects);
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
