// The lambda of runLocked and getLocked runs inside the lock.
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.LockedBy;

class RightLockedLambda {
  private final CriticalSection section = new CriticalSection();

  @LockedBy("section")
  private int count;

  int next() {
    section.runLocked(() -> count++);
    return section.getLocked(() -> count);
  }
}
