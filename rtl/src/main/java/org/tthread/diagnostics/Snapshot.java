package org.tthread.diagnostics;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The library's state, read while the program runs, so its parts may disagree. It holds only text
 * and numbers. Not in Delphi.
 *
 * @param locks the named locks and those that have been contended; in checking mode, all
 * @param threads the platform threads, and the virtual ones that hold a listed lock or wait long
 * @param backlog how many calls are pending
 * @param calls the oldest of those, at most 100
 * @param deadlocks the latest deadlocks, broken or not, oldest first, and then those of the JDK's
 *     own waits
 * @param findings what checking mode has predicted, with the stacks
 */
public record Snapshot(
    List<LockState> locks,
    List<ThreadState> threads,
    int backlog,
    List<PendingCall> calls,
    List<Cycle> deadlocks,
    List<String> findings) {
  /**
   * Copies the lists.
   *
   * @param locks the locks
   * @param threads the threads
   * @param backlog how many calls are pending
   * @param calls the oldest calls
   * @param deadlocks the deadlocks
   * @param findings the findings
   */
  public Snapshot {
    locks = List.copyOf(locks);
    threads = List.copyOf(threads);
    calls = List.copyOf(calls);
    deadlocks = List.copyOf(deadlocks);
    findings = List.copyOf(findings);
  }

  /**
   * A critical section, read-write lock, mutex or monitor, as the Windows debugger's {@code !locks}
   * shows one.
   *
   * @param name its type, and its name or identity
   * @param lockCount holds plus waiters minus one, so -1 when free; a reader counts once
   * @param recursionCount how often the owner has entered
   * @param owner the name of the owner or writer, or null
   * @param readers the names of the reading threads
   * @param waiterCount how many threads wait for it
   * @param waiters the names of those that have waited past the detection delay
   * @param spinCount the spin count in force
   * @param entryCount how many outermost holds there have been
   * @param contentionCount how often a thread has had to spin or wait
   * @param places in checking mode, the stacks where it was created, last entered and last left
   */
  public record LockState(
      String name,
      int lockCount,
      int recursionCount,
      @Nullable String owner,
      List<String> readers,
      int waiterCount,
      List<String> waiters,
      int spinCount,
      long entryCount,
      long contentionCount,
      List<String> places) {}

  /**
   * A thread.
   *
   * @param id its id
   * @param name its name
   * @param state its state; a thread that ended with a lock held is listed as terminated
   * @param main whether it is the main thread
   * @param waitsFor what it has waited for past the detection delay, or the JDK lock that blocks
   *     it, or null
   * @param waitedMs how long, or -1 if that is not known
   * @param heldUpBy the names of the threads that must move first
   * @param stack its frames, if it holds a listed lock, is held up, or holds another thread up
   */
  public record ThreadState(
      long id,
      String name,
      Thread.State state,
      boolean main,
      @Nullable String waitsFor,
      long waitedMs,
      List<String> heldUpBy,
      List<String> stack) {}

  /**
   * A call that waits for the main thread.
   *
   * @param synchronous whether its caller waits for it
   * @param action the class of its {@code Runnable}
   * @param tag the name of the thread that it is tagged with, or null
   * @param ageMs how long it has waited; too high for up to 15 queued calls that follow a burst
   */
  public record PendingCall(boolean synchronous, String action, @Nullable String tag, long ageMs) {}

  /**
   * A deadlock.
   *
   * @param foundAtMs when it was confirmed, in milliseconds since 1970
   * @param links its threads; each waits for the next, and the last for the first
   * @param report the message and the stacks, as they were logged
   */
  public record Cycle(long foundAtMs, List<Link> links, String report) {}

  /**
   * One thread of a deadlock.
   *
   * @param threadId its id
   * @param threadName its name
   * @param waitsFor what it waited for
   * @param victim whether it got the exception; in a deadlock that was left in place none did
   */
  public record Link(long threadId, String threadName, String waitsFor, boolean victim) {}

  /**
   * Formats this snapshot for people to read.
   *
   * @return lines of text, whose layout may change
   */
  public String report() {
    return TextReport.of(this);
  }
}
