package org.tthread.internal.locks;

import static org.tthread.internal.support.Timeouts.FOREVER;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.WaitKind;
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
import org.tthread.internal.watchdog.Blocker;

/** The protocol of a lock for many readers or one writer. {@code TMREWSync} has the contract. */
public final class ReadWriteCore implements Blocker, Inspectable {
  /*
   * A reader claims a slot of its own and then reads `barred`. A writer enters the write section, sets
   * `barred` and then waits until no other thread has a slot. Both fence between their two steps,
   * so at least one sees the other, and it is always the reader that steps back.
   *
   * A reader that was turned away queues at the write section, claims its slot inside, where no writer can
   * be, and leaves at once. So all who wait are in one queue, and the write section's rule against
   * starvation protects readers and writers alike. In a stream of very short reads with writes
   * between them, threads that run side by side mostly pass cache lines around, and one alone is
   * faster. So there a reader that was turned away first stays out for a millisecond, unless it has
   * a timeout or a window depends on it.
   *
   * A reader gives up its slot without a fence, and may then miss that the writer has gone to
   * sleep. As in AbstractSection, the writer covers that with a short first sleep.
   */

  /** Outlasts a typical read; a reader that takes longer is worth sleeping for. */
  private static final int SPINS = Parker.MULTIPROCESSOR ? 256 : 0;

  private static final VarHandle BARRED =
      VarHandles.handle(MethodHandles.lookup(), "barred", boolean.class);
  private static final VarHandle VERSION =
      VarHandles.handle(MethodHandles.lookup(), "version", long.class);

  static {
    // Linking a call site allocates, so do it now rather than on a full heap with the lock held.
    ReadWriteCore unused = new ReadWriteCore("unused", null);
    unused.beginRead(0);
    unused.beginWrite();
    unused.endWrite();
    unused.endRead();
    unused.free();
    unused.writeSection.rehearse();
    ReaderSlots.preload();
  }

  private final String kind;
  private final @Nullable String name;

  private final InnerSection writeSection;
  private final ReaderSlots readers = new ReaderSlots();

  /** Whether the thread in the write section is a writer. Stays set once the lock is freed. */
  private volatile boolean barred;

  private volatile boolean freed;

  /** Goes up as each outermost write begins and again as it ends. */
  private volatile long version;

  /** The event on which the writer sleeps until the readers have left, while it does. */
  private volatile @Nullable EventObject readerLeft;

  /** Creates a lock that messages call by its kind and name. */
  public ReadWriteCore(String kind, @Nullable String name) {
    this.kind = kind;
    this.name = name;

    writeSection = new InnerSection(this);
    if (name != null || Settings.checking) {
      Inspectable.LISTED.add(this);
    }
    if (Settings.checking) {
      currentTrace();
    }
  }

  /** Takes a read hold. Returns false if the timeout came first. */
  public boolean beginRead(long nanos) {
    StackReserve.reserve();
    Thread current = Thread.currentThread();
    return (!Settings.checking && !barred && keepUnlessBarred(readers.tryClaimUsual(current)))
        || beginReadSlowly(current, nanos);
  }

  private boolean beginReadSlowly(Thread current, long nanos) {
    ReaderSlots.Slot slot = readers.find(current);
    if (slot == null) {
      traceAwaiting(nanos, false);
      if (tryRead(current)) {
        return traceEntered(true);
      }
      slot = gather();
      if (slot == null) {
        return traceEntered(readThroughGate(current, nanos));
      }
    }
    if (slot.depth == Integer.MAX_VALUE) {
      throw new IllegalStateException(
          Names.refusal("read", this, "the recursion count is at its limit"));
    }
    slot.depth++;
    return true;
  }

  private boolean tryRead(Thread current) {
    return !barred && keepUnlessBarred(readers.claim(current));
  }

  /** The reader's second step, after it has claimed a slot. */
  private boolean keepUnlessBarred(ReaderSlots.@Nullable Slot claimed) {
    if (claimed != null && barred) {
      vacate(claimed);
      return false;
    }
    return claimed != null;
  }

  private boolean readThroughGate(Thread current, long nanos) {
    if (nanos == FOREVER
        && !writeSection.isHeld()
        && readers.isStream()
        && !EventLoopThread.seemsCurrent()) {
      Parker.nap();
      if (tryRead(current)) {
        return true;
      }
    }

    if (!writeSection.enter(nanos)) { // It may have been only another reader that was in the way.
      checkNotFreed();
      return tryRead(current);
    }
    try {
      checkNotFreed();
      readers.claim(current);
      return true;
    } finally {
      writeSection.release();
    }
  }

  /** Gives up a read hold. */
  public void endRead() {
    ReaderSlots.Slot slot = ownSlot();
    if (slot == null) {
      checkNotFreed();
      throw new IllegalMonitorStateException(
          Names.refusal("end a read of", this, "this thread is not reading; " + describeHolders()));
    }
    if (slot.depth > 1) {
      slot.depth--;
    } else {
      traceLeft();
      vacate(slot);
    }
  }

  private ReaderSlots.@Nullable Slot ownSlot() {
    ReaderSlots.Slot slot = readers.find(Thread.currentThread());
    return slot != null ? slot : gather();
  }

  private ReaderSlots.@Nullable Slot gather() {
    return readers.gather(Thread.currentThread());
  }

  private void vacate(ReaderSlots.Slot slot) {
    readers.release(slot);
    EventObject event = readerLeft;
    if (event != null) {
      event.set();
    }
  }

  /** Takes a write hold. Returns whether no other thread wrote in the meantime. */
  public boolean beginWrite() {
    if (writeSection.isHeld()) {
      return writeSection.enter(0);
    }
    traceAwaiting(FOREVER, true);
    long before = version;
    if (!writeSection.enter(0)) {
      ReaderSlots.Slot slot = gather();
      if (slot == null) {
        writeSection.enter(FOREVER);
      } else {
        promoteBehindWriter(slot);
      }
    }
    boolean undisturbed = version == before;
    excludeReaders(FOREVER);
    return undisturbed;
  }

  /**
   * The thread in the write section may be waiting for our read hold, so let go of it until we are
   * in.
   */
  private void promoteBehindWriter(ReaderSlots.Slot slot) {
    int depth = slot.depth;
    vacate(slot);
    // The caller has given up a hold and must get it back, deadlock or not.
    writeSection.acquire(FOREVER, false, false);
    try {
      checkNotFreed();
      readers.reclaim(Thread.currentThread()).depth = depth;
    } catch (RuntimeException | Error e) {
      writeSection.release();
      throw e;
    }
  }

  /**
   * Takes a write hold, never letting go of a read hold. Returns false if the timeout came first.
   */
  public boolean tryBeginWrite(long nanos) {
    if (writeSection.isHeld()) {
      return writeSection.enter(0);
    }
    long start = Parker.nanoTime();
    traceAwaiting(nanos, true);
    boolean mayDeadlock = nanos == FOREVER && isReading();
    boolean entered = mayDeadlock ? enterUnlessBehindWriter() : writeSection.enter(nanos);
    return entered && excludeReaders(Timeouts.remaining(nanos, start));
  }

  /**
   * Outwaits readers that are passing through the write section, but not a writer, which waits for
   * us.
   */
  private boolean enterUnlessBehindWriter() {
    while (!writeSection.enter(0)) {
      if (barred) {
        return false;
      }
      Parker.nap();
    }
    return true;
  }

  /**
   * Turns the current thread's place in the write section into a write hold, or else leaves the
   * write section.
   */
  private boolean excludeReaders(long nanos) {
    boolean alone = false;
    try {
      checkNotFreed();
      barred = true;
      alone = isAlone(Thread.currentThread()) || awaitReaders(nanos);
      return traceEntered(alone);
    } finally {
      if (alone) {
        advanceVersion();
      } else {
        reopen();
      }
    }
  }

  private boolean isAlone(Thread writer) {
    return !readers.hasOtherThan(writer);
  }

  private boolean awaitReaders(long nanos) {
    ReaderSlots.Slot own = gather();
    Thread writer = own == null ? Thread.currentThread() : own.owner();
    boolean alone = isAlone(writer);
    if (alone || nanos == 0) {
      return alone;
    }
    writeSection.extras().contended();
    for (int i = 0; i < SPINS; i++) {
      Parker.spin(1);
      if (isAlone(writer)) {
        return true;
      }
    }
    EventObject event = new EventObject(false, false);
    readerLeft = event;
    try (Wait wait = new Wait(this, nanos).breakable(true)) {
      wait.recheckSoon();
      while (!isAlone(writer)) {
        if (event.await(wait) == WaitObject.TIMEOUT) {
          return isAlone(writer);
        }
        // The reader that woke us was not ordered with others that were leaving unannounced.
        wait.recheckSoon();
      }
      return true;
    } finally {
      readerLeft = null;
    }
  }

  /** Gives up a write hold. */
  public void endWrite() {
    if (!writeSection.isHeld()) {
      checkNotFreed();
      throw new IllegalMonitorStateException(
          Names.refusal(
              "end a write of", this, "this thread is not writing; " + describeHolders()));
    }
    if (writeSection.holdCount() > 1) {
      writeSection.release();
    } else {
      traceLeft();
      advanceVersion();
      reopen();
    }
  }

  private void reopen() {
    // A release store publishes the write to readers. Nobody sleeps on `barred`, so no fence.
    BARRED.setRelease(this, freed);
    writeSection.release();
  }

  private void advanceVersion() {
    // Only the writer stores, and those who act on the value have been through the write section
    // since.
    VERSION.setRelease(this, version + 1);
  }

  /** Whether the current thread has a read hold. */
  public boolean isReading() {
    return ownSlot() != null;
  }

  /** Whether the current thread has a write hold. */
  public boolean isWriting() {
    return writeSection.isHeld();
  }

  /** Returns the number of outermost writes that have begun. */
  public int revisionLevel() {
    return (int) ((version + 1) / 2);
  }

  /** Makes the lock unusable, or throws if it is held. */
  public void free() {
    if (!writeSection.isHeld() && writeSection.enter(0)) {
      barred = true;
      if (!freed && !readers.hasOtherThan(null)) {
        freed = true;
      }
      reopen();
    }
    if (!freed) {
      throw new IllegalStateException(Names.refusal("free", this, describeHolders()));
    }
  }

  private LockUsage currentTrace() {
    return writeSection.extras().currentTrace();
  }

  private void traceAwaiting(long nanos, boolean write) {
    if (Settings.checking && !writeSection.isHeld()) {
      LockUsage trace = currentTrace();
      if (write) {
        trace.writing();
      }
      if (nanos == FOREVER) {
        trace.awaiting();
      }
    }
  }

  private boolean traceEntered(boolean entered) {
    if (Settings.checking && entered) {
      currentTrace().entered();
    }
    return entered;
  }

  private void traceLeft() {
    if (Settings.checking) {
      currentTrace().left();
    }
  }

  private void checkNotFreed() {
    if (freed) {
      throw Names.freed(this);
    }
  }

  private String describeHolders() {
    List<Thread> reading = readers();
    return reading.isEmpty()
        ? Names.heldBy(writeSection.owner())
        : "it is being read by " + Names.of(reading);
  }

  /** Returns the readers that the thread in the write section is waiting for. */
  @Override
  public List<Thread> holders() {
    Thread writer = writeSection.owner();
    return readers.threads().stream()
        .map(EventLoopThread::standingFor)
        .filter(reader -> reader != null && reader != writer)
        .toList();
  }

  @Override
  public WaitKind kind() {
    return WaitKind.LOCK;
  }

  @Override
  public boolean needsRecheck() {
    Thread writer = writeSection.owner();
    for (Thread reader : readers.threads()) {
      if (EventLoopThread.latest(reader) != writer) {
        return false;
      }
    }
    return true;
  }

  private List<Thread> readers() {
    return readers.threads().stream().map(EventLoopThread::latest).distinct().toList();
  }

  @Override
  public @Nullable Status status() {
    SectionExtras info = writeSection.extras();
    return freed
        ? null
        : new Status(
            toString(),
            version % 2 == 0 ? null : writeSection.owner(),
            writeSection.holdCount(),
            readers(),
            writeSection.waiterCount() + (readerLeft == null ? 0 : 1),
            writeSection.spins(),
            readers.claims() + (version + 1) / 2,
            info.contentionCount(),
            List.of(this, info),
            Settings.checking ? info.places() : List.of());
  }

  @Override
  public void recheck() {
    EventObject event = readerLeft;
    if (event != null
        && (isAlone(Thread.currentThread())
            || (EventLoopThread.seemsCurrent() && needsRecheck()))) {
      event.set();
    }
  }

  @Override
  public String toString() {
    return Names.of(kind, name, this);
  }
}
