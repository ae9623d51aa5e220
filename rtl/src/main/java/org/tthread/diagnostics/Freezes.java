package org.tthread.diagnostics;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.ProgramCode;
import org.tthread.internal.analysis.ThreadGraph;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.watchdog.FreezeFiles;
import org.tthread.internal.watchdog.FreezeListener;
import org.tthread.internal.watchdog.FreezeSampler;
import org.tthread.internal.watchdog.GarbageCollection;
import org.tthread.internal.watchdog.JmxThreads;
import org.tthread.internal.watchdog.Programs;
import org.tthread.internal.watchdog.ReportFolder;
import org.tthread.internal.watchdog.Watchdog;

/**
 * Explains a frozen window, whatever has frozen it. Not in Delphi.
 *
 * <pre>{@code
 * Freezes.watch();
 * }</pre>
 *
 * <p>When the event dispatch thread has not answered for {@linkplain Deadlocks#getFreezeDelay two
 * seconds}, a warning says what it is doing and who holds it up. There is another if the cause
 * changes, and a last one, when it answers again, says where the time went. Many short stalls that
 * leave the window dead get one warning. So does a backlog of old calls, and so does a long pause
 * of the garbage collector. A watch is one daemon thread. It interrupts nothing, does not start
 * AWT, and does not keep the JVM alive. However many there are, a freeze is logged once.
 */
public final class Freezes implements AutoCloseable {
  private final Runnable stop;

  private Freezes(Runnable stop) {
    this.stop = stop;
  }

  /**
   * Starts a watch with the {@linkplain Deadlocks#getFreezeDelay usual limit}.
   *
   * @return the watch
   */
  public static Freezes watch() {
    return new Freezes(Watchdog.get().freezes.startWatch(null, null, true));
  }

  /**
   * As {@link #watch()}, and also writes a file for each freeze, which a user can send you. It
   * holds the report, the versions of Java and the system, the heap's figures and a thread dump. It
   * is written while the freeze lasts, and the log gets its path.
   *
   * <p>Only the user may read the files. The newest 20 are kept, and each has at most 2 MB. If the
   * folder cannot be written, the log says so once.
   *
   * @param folder where the files go; it is made at the first freeze
   * @return the watch
   */
  public static Freezes watchAndSave(Path folder) {
    FreezeFiles files =
        new FreezeFiles(
            new ReportFolder(requireNonNull(folder, "folder"), Log::warnAsync),
            (report, file) -> {
              if (file != null) {
                Log.warnAsync("The report is saved in " + Names.quote(file.toString()));
              }
            });
    return new Freezes(Watchdog.get().freezes.startWatch(null, files, true));
  }

  /**
   * Starts a watch with a limit of its own.
   *
   * @param limit how long the main thread may go without answering
   * @return the watch
   * @throws IllegalArgumentException if the limit is not positive
   */
  public static Freezes watch(Duration limit) {
    return start(limit, null);
  }

  /**
   * As {@link #watch(Duration)}, with a listener that gets each report, besides the log. That
   * includes those of many short stalls, of a backlog and of a pause of the collector, for which
   * {@link Freeze#length} has other meanings. It does not get the message at the end of a freeze.
   *
   * @param limit how long the main thread may go without answering
   * @param listener runs on the watch's thread, so it must not wait for the main thread; what it
   *     throws is logged
   * @return the watch
   * @throws IllegalArgumentException if the limit is not positive
   */
  public static Freezes watch(Duration limit, Consumer<Freeze> listener) {
    requireNonNull(listener, "listener");
    return start(limit, (report, nanos) -> listener.accept(Freeze.of(report, nanos)));
  }

  private static Freezes start(Duration limit, @Nullable FreezeListener listener) {
    long nanos = Timeouts.toNanos(limit);
    checkArgument(nanos > 0, "A limit must be positive, but was %s", limit);
    return new Freezes(Watchdog.get().freezes.startWatch(() -> nanos, listener, true));
  }

  /**
   * Looks at this JVM's main thread five times in half a second. Call it on another thread.
   *
   * @return what it is doing, unless it was idle at one of the looks
   */
  public static Optional<Freeze> examine() {
    return examine(
        Watchdog.get().freezes::readThreads, GarbageCollection.ofThisJvm(), Programs.ofThisJvm());
  }

  /**
   * As {@link #examine()}, for any JVM with Swing, whether or not it has this library.
   *
   * @param jvm its threads, as from {@link
   *     java.lang.management.ManagementFactory#newPlatformMXBeanProxy}
   * @return what its event dispatch thread is doing, unless it was idle at one of the looks
   */
  public static Optional<Freeze> examine(ThreadMXBean jvm) {
    requireNonNull(jvm, "jvm");
    return examine(
        () -> JmxThreads.allThreads(jvm), GarbageCollection.UNKNOWN, ProgramCode.UNKNOWN);
  }

  private static Optional<Freeze> examine(
      Supplier<ThreadGraph> reader, GarbageCollection collection, ProgramCode program) {
    long start = Parker.nanoTime();
    return Optional.ofNullable(FreezeSampler.ofUnknown(reader, collection, program))
        .map(report -> Freeze.of(report, Parker.nanoTime() - start));
  }

  /** Ends the watch. Closing again does nothing. */
  @Override
  public void close() {
    stop.run();
  }
}
