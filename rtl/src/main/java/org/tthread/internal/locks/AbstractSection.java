package org.tthread.internal.locks;

import static org.tthread.internal.support.Timeouts.FOREVER;

import java.io.NotSerializableException;
import java.io.ObjectOutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Settings;
import org.tthread.internal.support.StackReserve;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.support.VarHandles;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.Inspectable;
import org.tthread.internal.waiting.Wait;
import org.tthread.internal.waiting.WaitObject;

/**
 * The protocol of a critical section, behind {@code CriticalSection}, {@code TMonitor} and {@link
 * InnerSection}. It extends {@link AbstractOwnableSynchronizer} because that is where thread dumps
 * look for an owner.
 */
@SuppressWarnings("serial") // Serializable only by inheritance: writeObject refuses.
public abstract class AbstractSection extends AbstractOwnableSynchronizer {
  /*
   * Two words hold the state. `holds` is the lock: 0 when free, else the recursion count, or FREED.
   * Entering swaps 0 for 1, and that alone gives mutual exclusion. `queue` only decides who sleeps
   * and who is woken:
   *
   *   part      meaning                              set by           cleared by
   *   count     threads that have stopped spinning   each such thread itself
   *   WAKING    one wake-up is in the event, or its  a leaver         the thread that got it
   *             receiver is competing: send no more
   *   STARVING  that receiver was passed over for    that receiver    itself
   *             too long: let it go first
   *
   * A stale WAKING or STARVING read as clear costs a failed swap or one more overtaking. Read as
   * set, or with a stale count of 0, it can cost a wake-up, which is the race below.
   *
   * A waiter announces itself in `queue` and then looks at `holds`; a leaver clears `holds` and
   * then looks at `queue`. With a fence on each side one would always see the other. The leaver's
   * fence would double the cost of an uncontended pair, so it is left out, and both can miss while
   * the leaver's store is still in its buffer. The waiter covers that: after each change to `queue`
   * its next sleep lasts a millisecond, and if it then finds the section free it sends the wake-up
   * itself (recheck). No sleep here is unlimited, so progress needs only what the memory model
   * promises, that the store becomes visible in the end. Later leavers see the announcement.
   *
   * A waiter that gives up may be the one that was to cover the race, or hold the wake-up, so it
   * always wakes another.
   */

  /** The spin count that stands for "adapt to how spinning has fared". */
  private static final int ADAPTIVE = -1;

  private static final int FREED = -1;

  private static final int WAKING = 1;
  private static final int STARVING = 2;
  private static final int WAITER = 4;

  /** A waiter that loses the race after waiting this long goes next. Go's mutex uses the same. */
  private static final long STARVATION_NANOS = 1_000_000;

  /** The pauses between two looks at a busy section. 32 cost a tenth at holds of 2 microseconds. */
  private static final int SPINS_PER_LOOK = 2;

  /** Time for a leaver's store to land, which makes the race rare. Correctness does not need it. */
  private static final int SETTLE_SPINS = 32;

  private static final VarHandle HOLDS =
      VarHandles.handle(MethodHandles.lookup(), "holds", int.class);
  private static final VarHandle QUEUE =
      VarHandles.handle(MethodHandles.lookup(), "queue", int.class);
  private static final VarHandle EVENT =
      VarHandles.handle(MethodHandles.lookup(), "event", EventObject.class);
  private static final VarHandle EXTRAS =
      VarHandles.handle(MethodHandles.lookup(), "extras", SectionExtras.class);

  private volatile int holds;
  private volatile int queue;
  private volatile int spinCount = ADAPTIVE;
  private volatile @Nullable EventObject event;
  private volatile @Nullable SectionExtras extras;

  /** Written by the owner, read racily by the inspector. */
  private long entries;

  /** Creates a free section that is a lock in its own right. */
  @SuppressWarnings("this-escape") // Those who get it only read fields, which start out valid.
  protected AbstractSection(@Nullable String name) {
    if (name != null || Settings.checking) {
      SectionExtras info = new SectionExtras(this, name);
      extras = info;
      Inspectable.LISTED.add(info);
      trace();
    }
  }

  /** Creates a free section that is part of another lock. */
  AbstractSection() {}

  /**
   * Enters. Returns false if the timeout, or an interrupt if allowed, came first.
   *
   * @param nanos the longest wait
   * @param interruptible whether an interrupt ends the wait
   * @param breakable whether a deadlock may end it
   * @return whether the section was entered
   */
  protected final boolean acquire(long nanos, boolean interruptible, boolean breakable) {
    StackReserve.reserve();
    LockUsage trace = trace();
    if (trace != null && nanos == FOREVER && !isHeld()) {
      trace.awaiting();
    }
    boolean entered =
        ((queue & STARVING) == 0 && tryTake()) || acquireSlowly(nanos, interruptible, breakable);
    if (trace != null && entered && holds == 1) {
      trace.entered();
    }
    return entered;
  }

  private @Nullable LockUsage trace() {
    return Settings.checking && !(this instanceof InnerSection) ? extras().currentTrace() : null;
  }

  /** Leaves once. */
  protected final void release() {
    checkOwner("leave");
    // Plain: only the owner writes a nonzero `holds`.
    int remaining = (int) HOLDS.get(this) - 1;
    if (remaining == 0) {
      vacate();
    } else {
      setHolds(remaining);
    }
  }

  private boolean tryTake() {
    if (!HOLDS.compareAndSet(this, 0, 1)) {
      return false;
    }
    setExclusiveOwnerThread(Thread.currentThread());
    entries++;
    return true;
  }

  private void vacate() {
    LockUsage trace = trace();
    if (trace != null) {
      trace.left();
    }
    setExclusiveOwnerThread(null);
    setHolds(0);
    if (queue != 0) {
      wakeWaiter();
    }
  }

  /**
   * A release store: it publishes the owner's writes to the next swap. See the note on the race.
   */
  private void setHolds(int value) {
    HOLDS.setRelease(this, value);
  }

  private boolean acquireSlowly(long nanos, boolean interruptible, boolean breakable) {
    if (isHeld()) {
      if (holds == Integer.MAX_VALUE) {
        throw new IllegalStateException(
            Names.refusal("enter", this, "the recursion count is at its limit"));
      }
      setHolds(holds + 1);
      return true;
    }
    if (nanos == 0) {
      return tryTakeUnlessFreed();
    }
    long start = Parker.nanoTime();
    try {
      SectionExtras info = extras();
      info.contended();
      if (spin(info, start, nanos, false)) {
        return true;
      }
      long left = Timeouts.remaining(nanos, start);
      try (Wait wait = new Wait(info, left).interruptible(interruptible).breakable(breakable)) {
        return queueUp(info, wait);
      }
    } catch (OutOfMemoryError e) {
      return isOwner() || pollWithoutMemory(start, nanos, interruptible);
    }
  }

  private boolean tryTakeUnlessFreed() {
    int seen = holds;
    if (seen == FREED) {
      throw Names.freed(this);
    }
    return seen == 0 && tryTake();
  }

  /** Takes the section if it is free and not promised to a starving waiter. */
  private boolean tryTakeInTurn() {
    return (queue & STARVING) == 0 && tryTakeUnlessFreed();
  }

  private boolean spin(SectionExtras info, long start, long nanos, boolean asStarving) {
    if (!Parker.MULTIPROCESSOR) {
      return false;
    }
    int fixed = spinCount;
    if (fixed == ADAPTIVE && !asStarving && info.pace.isStream(start, entries)) {
      info.pace.standBack(start, queue != 0 && nanos == FOREVER);
    }
    for (int left = fixed == ADAPTIVE ? info.spins() : fixed; left > 0; left -= SPINS_PER_LOOK) {
      Parker.spin(Math.min(left, SPINS_PER_LOOK));
      if (asStarving ? tryTakeUnlessFreed() : tryTakeInTurn()) {
        info.spinEnded(true);
        return true;
      }
      if (Timeouts.remaining(nanos, start) == 0) {
        return false;
      }
    }
    info.spinEnded(false);
    return false;
  }

  private boolean queueUp(SectionExtras info, Wait wait) {
    addToQueue(WAITER);
    try {
      while (!lookAfterAnnouncing()) {
        wait.recheckSoon();
        if (event().await(wait) == WaitObject.TIMEOUT) {
          return false;
        }
        try {
          if (compete(info, wait)) {
            return true;
          }
        } finally {
          addToQueue(-WAKING);
        }
        if (wait.isOver()) {
          return false;
        }
      }
      return true;
    } finally {
      addToQueue(-WAITER);
      if (!isOwner()) {
        wakeWaiter();
      }
    }
  }

  private boolean lookAfterAnnouncing() {
    if (Parker.MULTIPROCESSOR) {
      Parker.spin(SETTLE_SPINS);
    }
    return tryTakeInTurn();
  }

  /** The turn of the one waiter that has the wake-up. */
  private boolean compete(SectionExtras info, Wait wait) {
    if (tryTakeUnlessFreed()) {
      return true;
    }
    if (wait.elapsedNanos() < STARVATION_NANOS) {
      return spin(info, Parker.nanoTime(), wait.remainingNanos(), false);
    }
    info.starving = Thread.currentThread();
    addToQueue(STARVING);
    try {
      // Stay awake if the owner may be quick: nobody can use the section while it wakes up.
      if (spin(info, Parker.nanoTime(), wait.remainingNanos(), true)) {
        return true;
      }
      wait.recheckSoon();
      while (!tryTakeUnlessFreed()) {
        if (!wait.sleep()) {
          return false;
        }
      }
      return true;
    } finally {
      addToQueue(-STARVING);
      info.starving = null;
    }
  }

  /** With no room for an event or a place in its queue, entering still works, only unfairly. */
  private boolean pollWithoutMemory(long start, long nanos, boolean interruptible) {
    while (!tryTakeUnlessFreed()) {
      if (Timeouts.remaining(nanos, start) == 0
          || (interruptible && Thread.currentThread().isInterrupted())) {
        return false;
      }
      Parker.nap();
    }
    return true;
  }

  private void wakeWaiter() {
    int seen = queue;
    while (seen >= WAITER && (seen & WAKING) == 0) {
      if (swapQueue(seen, seen | WAKING)) {
        try {
          // The waiter may not have got as far as creating the event; it will find this one set.
          event().set();
        } catch (OutOfMemoryError e) {
          addToQueue(-WAKING); // Nobody sleeps yet, and whoever does next will recheck.
        }
        return;
      }
      seen = queue;
    }
    if ((seen & STARVING) != 0) {
      Thread starving = extras().starving;
      if (starving != null) {
        Parker.unpark(starving);
      }
    }
  }

  /** Whether the section is promised to a waiter that was passed over. */
  final boolean hasStarvingWaiter() {
    return (queue & STARVING) != 0;
  }

  /** Sends the wake-up that a leaver may have missed. */
  final void recheck() {
    if (holds <= 0) {
      wakeWaiter();
    }
  }

  private void addToQueue(int delta) {
    int seen;
    do {
      seen = queue;
    } while (!swapQueue(seen, seen + delta));
  }

  /**
   * The only swap of `queue`: linking a call site allocates, so leaving must not meet a new one.
   */
  private boolean swapQueue(int expected, int value) {
    return QUEUE.compareAndSet(this, expected, value);
  }

  private EventObject event() {
    return EventObject.install(EVENT, this, event);
  }

  final SectionExtras extras() {
    SectionExtras existing = extras;
    if (existing != null) {
      return existing;
    }
    SectionExtras created = new SectionExtras(this, null);
    existing = (SectionExtras) EXTRAS.compareAndExchange(this, (SectionExtras) null, created);
    return existing == null ? created : existing;
  }

  /** Runs each step that must work on a full heap once, on this otherwise unused section. */
  protected final void rehearse() {
    EventObject.preload();
    extras().contended();
    acquire(0, false, false);
    addToQueue(WAITER);
    release();
    dispose();
  }

  /** Leaves as often as the owner has entered, and returns how often that was. */
  final int releaseAll() {
    int count = holds;
    vacate();
    return count;
  }

  /** Undoes {@link #releaseAll}. The caller counts on its holds, so no deadlock ends this wait. */
  final void restore(int count) {
    acquire(FOREVER, false, false);
    setHolds(count);
  }

  /** Makes the section unusable. Waiters that it still has fail one after the other. */
  protected final void dispose() {
    int seen = (int) HOLDS.compareAndExchange(this, 0, FREED);
    if (seen > 0) {
      throw new IllegalStateException(Names.refusal("free", this, Names.heldBy(owner())));
    }
    wakeWaiter();
  }

  /**
   * Throws unless the current thread is inside.
   *
   * @param action what the caller tried, for the message
   */
  protected final void checkOwner(String action) {
    if (!isHeld()) {
      throw holds == FREED
          ? Names.freed(this)
          : new IllegalMonitorStateException(Names.refusal(action, this, Names.heldBy(owner())));
    }
  }

  /**
   * A plain read is exact here: only the current thread writes its own name, or erases it before it
   * has retired.
   *
   * @return whether the current thread is the owner
   */
  protected final boolean isOwner() {
    return getExclusiveOwnerThread() == Thread.currentThread();
  }

  /** As {@link #isOwner}, once the current thread has taken over from the one that it succeeds. */
  final boolean isHeld() {
    return isOwner() || inherit();
  }

  private boolean inherit() {
    Thread holder = holder();
    if (holder == null || !EventLoopThread.succeeds(holder) || holder() != holder) {
      return false;
    }
    setExclusiveOwnerThread(Thread.currentThread());
    return true;
  }

  /** Reading `holds` first keeps the plain field from being arbitrarily old. */
  final @Nullable Thread holder() {
    return holds > 0 ? getExclusiveOwnerThread() : null;
  }

  /** {@return the owner} */
  protected final @Nullable Thread owner() {
    Thread holder = holder();
    return holder == null ? null : EventLoopThread.latest(holder);
  }

  final long entries() {
    return entries;
  }

  final boolean isFreed() {
    return holds == FREED;
  }

  /** {@return the recursion count} */
  protected final int holdCount() {
    return Math.max(holds, 0);
  }

  /** {@return the number of threads that have stopped spinning and wait} */
  protected final int waiterCount() {
    return queue / WAITER;
  }

  /** {@return the name, if the section has one} */
  protected final @Nullable String name() {
    SectionExtras info = extras;
    return info == null ? null : info.name;
  }

  /** {@return the spin count in force} */
  protected final int spins() {
    int fixed = spinCount;
    if (fixed != ADAPTIVE) {
      return fixed;
    }
    SectionExtras info = extras;
    return info == null ? SectionExtras.MAX_SPINS : info.spins();
  }

  /**
   * Fixes the spin count; as in Windows, the top bit asks for the event in advance.
   *
   * @param value the spin count
   */
  protected final void fixSpins(int value) {
    if (holds == FREED) {
      throw Names.freed(this);
    }
    if (value < 0) {
      event();
      extras();
    }
    spinCount = value & Integer.MAX_VALUE;
  }

  @SuppressWarnings("UnusedVariable")
  private void writeObject(ObjectOutputStream out) throws NotSerializableException {
    throw new NotSerializableException(getClass().getName());
  }
}
