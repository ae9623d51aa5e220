package org.tthread.internal.threads;

import java.lang.ref.WeakReference;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.EThread;
import org.tthread.classes.MainLoop;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.RecentItems;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.support.WeakSet;

/**
 * The thread of the toolkit's loop, as one identity. The toolkit may replace its thread between two
 * events. A lock names the {@code Thread} that took it, so that taking it costs nothing extra, and
 * asks here only when that is not the current one.
 */
public final class EventLoopThread {
  /** Time for a thread that has just been replaced to finish its last event. */
  private static final long HANDOVER_NANOS = 200_000_000;

  private static final AtomicReference<@Nullable MainLoop> LOOP = new AtomicReference<>();

  private static volatile WeakReference<@Nullable Thread> lastSeen = new WeakReference<>(null);

  /** The earlier threads of a loop that is not AWT's. Made for the first. */
  private static volatile @Nullable WeakSet<Thread> earlier;

  /** A program may keep the main thread's id, to post to it. */
  private static final RecentItems<Long> IDS = new RecentItems<>(256);

  private EventLoopThread() {}

  public static MainLoop loop() {
    MainLoop found = LOOP.get();
    return found != null ? found : findLoop();
  }

  private static MainLoop findLoop() {
    MainLoop found = null;
    for (MainLoop each : ServiceLoader.load(MainLoop.class, MainLoop.class.getClassLoader())) {
      if (found == null || (found.isFallback() && !each.isFallback())) {
        found = each;
      }
    }
    if (found == null) {
      throw new EThread(
          "No MainLoop was found. A jar that repackages the library must keep META-INF/services/"
              + MainLoop.class.getName());
    }
    MainLoop winner = LOOP.compareAndExchange(null, found);
    return winner == null ? found : winner;
  }

  /** Whether the current thread runs the loop. */
  public static boolean isCurrent() {
    if (!loop().isLoopThread()) {
      return false;
    }
    if (!lastSeen.refersTo(Thread.currentThread())) {
      noteCurrent();
    }
    return true;
  }

  /** As {@link #isCurrent}, for the locks, whose users need not load a loop for it. */
  public static boolean seemsCurrent() {
    return (LOOP.get() != null || isAwtThread(Thread.currentThread())) && isCurrent();
  }

  private static void noteCurrent() {
    Thread previous = lastSeen.get();
    if (previous != null && !isAwtThread(previous)) {
      WeakSet<Thread> known = earlier;
      if (known == null) {
        known = new WeakSet<>();
        earlier = known;
      }
      known.add(previous);
    }
    lastSeen = new WeakReference<>(Thread.currentThread());
    IDS.add(ThreadIds.of(Thread.currentThread()));
  }

  /** Whether this is the id of the loop's thread, or of one of the last that were seen to be it. */
  public static boolean hasHadId(long id) {
    Thread present = find();
    return (present != null && ThreadIds.of(present) == id) || IDS.toList().contains(id);
  }

  /** Whether the toolkit has ended for good. */
  public static boolean hasEnded() {
    MainLoop known = LOOP.get();
    return known != null && known.hasLoopEnded();
  }

  /** Returns the thread that runs the loop just now, if any does. */
  public static @Nullable Thread find() {
    return loop().findLoopThread();
  }

  /** Whether AWT started this thread to dispatch events. Loads no AWT class. */
  public static boolean isAwtThread(Thread thread) {
    Class<?> type = thread.getClass();
    // The name comes last, since asking for it may allocate.
    return type != Thread.class
        && type.getClassLoader() == null
        && type.getName().equals("java.awt.EventDispatchThread");
  }

  /**
   * Whether this thread runs the loop or ever did, and the loop goes on. Cheap for one that never
   * did.
   */
  public static boolean hasRunLoop(Thread thread) {
    // In this order, since a thread joins the earlier ones before it ceases to be the last.
    boolean last = lastSeen.refersTo(thread);
    WeakSet<Thread> known = earlier;
    return (last
            || (known != null && known.contains(thread))
            || (isAwtThread(thread) && loop() instanceof SwingLoopQueries))
        && !hasEnded();
  }

  /**
   * Whether the current thread runs the loop in place of {@code holder}, and so has what that had.
   * It may wait a moment for the holder, so the caller must then look at its lock again.
   */
  public static boolean succeeds(Thread holder) {
    if (holder == Thread.currentThread() || !hasRunLoop(holder) || !isCurrent()) {
      return false;
    }
    for (long start = Parker.nanoTime(); !hasRetired(holder); Parker.nap()) {
      if (Timeouts.remaining(HANDOVER_NANOS, start) == 0) {
        return false; // Two threads are inside events at once, and must exclude each other.
      }
    }
    return true;
  }

  /**
   * Returns the thread that has what {@code holder} took: as a rule itself, and none between two.
   */
  public static @Nullable Thread standingFor(@Nullable Thread holder) {
    if (holder == null || !hasRunLoop(holder)) {
      return holder;
    }
    Thread present = find();
    return present == holder || !hasRetired(holder) ? holder : present;
  }

  /** As {@link #standingFor}, but between two threads the old one will do. For showing. */
  public static Thread latest(Thread holder) {
    return Objects.requireNonNullElse(standingFor(holder), holder);
  }

  /** After {@code EventQueue.push} a thread that has been replaced may live on, idle. */
  private static boolean hasRetired(Thread former) {
    return !former.isAlive()
        || (isAwtThread(former)
            && Stream.of(former.getStackTrace())
                .noneMatch(frame -> frame.getMethodName().equals("dispatchEvent")));
  }
}
