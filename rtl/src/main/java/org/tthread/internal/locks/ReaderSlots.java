package org.tthread.internal.locks;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.support.VarHandles;
import org.tthread.internal.threads.EventLoopThread;

/** The threads that are reading one lock, each in a slot that no other running reader touches. */
final class ReaderSlots {
  /*
   * A slot is claimed for one outermost read and holds nothing afterwards, so nothing outlives a
   * thread. Until two reads overlap there is one slot. After that there is a table of them, each on
   * cache lines of its own, and a map for when more threads read at once than the table has room.
   *
   * To find its slot without looking at the others', a thread leaves its id in `tenants`, which in
   * a steady state is only read. Two rules make that exact: only a slot's owner writes an id there,
   * and a thread erases its id before it settles elsewhere. So an id is in at most one place, and
   * if its thread is reading, that is its slot.
   */

  private static final VarHandle TABLE =
      VarHandles.handle(MethodHandles.lookup(), "table", Table.class);

  private final Slot first = new Slot();
  private volatile @Nullable Table table;

  /** Returns the slot in which {@code current} is reading, if it is. */
  @Nullable Slot find(Thread current) {
    if (first.owner == current) {
      return first;
    }
    Table striped = table;
    return striped == null ? null : striped.find(current);
  }

  /**
   * As {@link #claim}, but only if the thread's usual slot is free, which shows that it is not
   * reading.
   */
  @Nullable Slot tryClaimUsual(Thread current) {
    Table striped = table;
    if (striped == null) {
      return first.tryClaim(current) ? first : null;
    }
    long id = ThreadIds.of(current);
    int place = first.owner == current ? -1 : striped.placeOf(id);
    return place < 0 ? null : striped.tryClaim(place, current, id);
  }

  /** Gives {@code current}, which must not be reading, a slot of depth 1. A full fence. */
  Slot claim(Thread current) {
    Table striped = table;
    if (striped == null) {
      if (first.tryClaim(current)) {
        return first;
      }
      Table created = new Table();
      striped = (Table) TABLE.compareAndExchange(this, (Table) null, created);
      striped = striped == null ? created : striped;
    }
    return striped.claim(current);
  }

  /** As {@link #claim}, for a hold that must come back: it waits for memory or the first slot. */
  Slot reclaim(Thread current) {
    while (true) {
      try {
        return claim(current);
      } catch (OutOfMemoryError e) {
        if (first.tryClaim(current)) {
          return first;
        }
        Parker.nap();
      }
    }
  }

  /** Overlaps two reads; see {@link Preload}. */
  static void preload() {
    ReaderSlots readers = new ReaderSlots();
    readers.gather(Thread.currentThread());
    readers.claim(Thread.currentThread());
    readers.claim(Thread.currentThread());
  }

  /**
   * As {@link #find}, but also finds the holds of the threads that the current one succeeds, and
   * gathers all into one slot. They move only into a slot that is in use, so no writer can miss
   * them.
   */
  @Nullable Slot gather(Thread current) {
    Slot kept = find(current);
    if (EventLoopThread.seemsCurrent()) {
      for (Thread reader : threads()) {
        Slot inherited = EventLoopThread.succeeds(reader) ? find(reader) : null;
        if (inherited != null && kept != null) {
          inherited.depth += kept.depth;
          release(kept);
        }
        kept = inherited != null ? inherited : kept;
      }
    }
    return kept;
  }

  /** Gives up a slot of the current thread's. */
  void release(Slot slot) {
    if (slot instanceof Spill spill) {
      spill.table.remove(slot.owner());
    } else {
      // A release store orders the read's accesses before the writer's; ReadWriteCore has the rest.
      Slot.OWNER.setRelease(slot, (Thread) null);
    }
  }

  /** Whether any thread but {@code current}, the current thread or null, is reading. */
  boolean hasOtherThan(@Nullable Thread current) {
    Table striped = table;
    return first.isOwnedByOtherThan(current) || (striped != null && striped.hasOtherThan(current));
  }

  /** Returns the reading threads; those that come or go meanwhile may be missed. */
  List<Thread> threads() {
    List<Thread> threads = new ArrayList<>();
    first.addOwnerTo(threads);
    Table striped = table;
    if (striped != null) {
      striped.addOwnersTo(threads);
    }
    return threads;
  }

  /**
   * Whether reads have overlapped, and have followed each other very closely since the last call.
   */
  boolean isStream() {
    Table striped = table;
    return striped != null && striped.pace.isStream(Parker.nanoTime(), claims());
  }

  /** Returns roughly how many outermost reads there have been. */
  long claims() {
    Table striped = table;
    return first.claims + (striped == null ? 0 : striped.claims());
  }

  /** One thread's read holds. */
  static class Slot {
    private static final VarHandle OWNER =
        VarHandles.handle(MethodHandles.lookup(), "owner", Thread.class);

    private volatile @Nullable Thread owner;

    /** Used by the owner alone. */
    int depth;

    /** Written by the owner, read racily by the inspector. */
    private long claims;

    /** Returns the owner of a slot that is in use. */
    Thread owner() {
      return requireNonNull(owner);
    }

    private boolean tryClaim(Thread current) {
      if (owner != null || !OWNER.compareAndSet(this, (Thread) null, current)) {
        return false;
      }
      depth = 1;
      claims++;
      return true;
    }

    private boolean isOwnedByOtherThan(@Nullable Thread current) {
      Thread reader = owner;
      return reader != null && reader != current;
    }

    private void addOwnerTo(List<Thread> threads) {
      Thread reader = owner;
      if (reader != null) {
        threads.add(reader);
      }
    }
  }

  /** Keeps the next slot 128 bytes away, since processors fetch cache lines in pairs. */
  @SuppressWarnings({"unused", "MultiVariableDeclaration"})
  private static final class PaddedSlot extends Slot {
    private long p0, p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13;
  }

  /** A slot for which the table had no room. */
  private static final class Spill extends Slot {
    final Table table;

    Spill(Table table, Thread reader) {
      super.owner = reader;
      this.table = table;
      depth = 1;
    }
  }

  private static final class Table {
    /** The places in which one thread may settle: a cache line of ids. */
    private static final int WINDOW = 8;

    /** Two to four places a processor, capped because a writer looks at every one in use. */
    private static final int SIZE =
        Math.min(
            256,
            Math.max(
                WINDOW, Integer.highestOneBit(Runtime.getRuntime().availableProcessors() * 4)));

    private static final long NOBODY = 0;

    final ContentionBackoff pace = new ContentionBackoff();

    private final AtomicLongArray tenants = new AtomicLongArray(SIZE);
    private final AtomicReferenceArray<@Nullable Slot> slots = new AtomicReferenceArray<>(SIZE);
    private final Map<Thread, Slot> spills = new ConcurrentHashMap<>();

    /** What writers go by, since the map's own size is an estimate. */
    private final AtomicInteger spillCount = new AtomicInteger();

    private final LongAdder spillClaims = new LongAdder();

    private static int place(long id, int step) {
      return ((int) id + step) & (SIZE - 1);
    }

    /** Returns the place that has this id, or -1. */
    private int placeOf(long id) {
      for (int step = 0; step < WINDOW; step++) {
        if (tenants.get(place(id, step)) == id) {
          return place(id, step);
        }
      }
      return -1;
    }

    @Nullable Slot find(Thread current) {
      int place = placeOf(ThreadIds.of(current));
      if (place < 0) {
        return spillCount.get() == 0 ? null : spills.get(current);
      }
      Slot slot = slots.get(place);
      return slot != null && slot.owner == current ? slot : null;
    }

    Slot claim(Thread current) {
      long id = ThreadIds.of(current);
      int place = placeOf(id);
      if (place >= 0) {
        Slot slot = tryClaim(place, current, id);
        if (slot != null) {
          return slot;
        }
        tenants.compareAndSet(place, id, NOBODY);
      }
      return settle(current, id);
    }

    /** Takes a place that has no tenant, else one whose tenant is not reading, else spills. */
    private Slot settle(Thread current, long id) {
      // The first place is the quickest to find, and its tenant has mostly ended. Starting
      // elsewhere
      // now and then keeps two threads from evicting each other for ever.
      int chance = (int) (Parker.nanoTime() >>> 10) & (4 * WINDOW - 1);
      int start = chance < WINDOW ? chance : 0;
      for (int attempt = 0; attempt < 2 * WINDOW; attempt++) {
        boolean evict = attempt >= WINDOW;
        int place = place(id, evict ? (start + attempt) % WINDOW : attempt);
        if (evict || tenants.get(place) == NOBODY) {
          if (slots.get(place) == null) {
            slots.compareAndSet(place, null, new PaddedSlot());
          }
          Slot slot = tryClaim(place, current, id);
          if (slot != null) {
            return slot;
          }
        }
      }
      spillClaims.increment();
      Slot spill = new Spill(this, current);
      spills.put(current, spill);
      spillCount.incrementAndGet();
      return spill;
    }

    private @Nullable Slot tryClaim(int place, Thread current, long id) {
      Slot slot = slots.get(place);
      if (slot == null || !slot.tryClaim(current)) {
        return null;
      }
      if (tenants.get(place) != id) {
        tenants.set(place, id);
      }
      return slot;
    }

    void remove(Thread current) {
      spills.remove(current);
      spillCount.decrementAndGet();
    }

    boolean hasOtherThan(@Nullable Thread current) {
      for (int place = 0; place < SIZE; place++) {
        Slot slot = slots.get(place);
        if (slot != null && slot.isOwnedByOtherThan(current)) {
          return true;
        }
      }
      int spilled = spillCount.get();
      return spilled > 1 || (spilled == 1 && (current == null || !spills.containsKey(current)));
    }

    long claims() {
      long sum = spillClaims.sum();
      for (int place = 0; place < SIZE; place++) {
        Slot slot = slots.get(place);
        sum += slot == null ? 0 : slot.claims;
      }
      return sum;
    }

    void addOwnersTo(List<Thread> threads) {
      for (int place = 0; place < SIZE; place++) {
        Slot slot = slots.get(place);
        if (slot != null) {
          slot.addOwnerTo(threads);
        }
      }
      threads.addAll(spills.keySet());
    }
  }
}
