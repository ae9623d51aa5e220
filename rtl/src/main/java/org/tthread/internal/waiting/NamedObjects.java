package org.tthread.internal.waiting;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The named events, mutexes and semaphores of this JVM. Each lives until its last handle is freed.
 */
public final class NamedObjects {

  /**
   * What a name led to: perhaps an older object, and perhaps one of another kind, which is null.
   */
  public record Opened(@Nullable WaitObject object, boolean existed) {}

  private record Entry(WaitObject object, int handles) {}

  private static final Map<String, Entry> ENTRIES = new ConcurrentHashMap<>();

  /** Names the namespace that a name without a prefix is in too. */
  private static final String LOCAL = "Local\\";

  private NamedObjects() {}

  /**
   * Counts one more handle on the object with this name, which is {@code fresh} if there is none.
   */
  public static Opened open(@Nullable String given, WaitObject fresh) {
    String name =
        given != null && given.startsWith(LOCAL) ? given.substring(LOCAL.length()) : given;
    if (name == null || name.isEmpty()) {
      return new Opened(fresh, false);
    }
    fresh.name = name;
    WaitObject found =
        ENTRIES
            .merge(
                name,
                new Entry(fresh, 1),
                (old, added) ->
                    old.object().getClass() == fresh.getClass()
                        ? new Entry(old.object(), old.handles() + 1)
                        : old)
            .object();
    if (fresh instanceof MutexObject mutex) {
      if (found == fresh) {
        Inspectable.LISTED.add(mutex);
      } else {
        mutex.discard();
      }
    }
    return new Opened(found.getClass() == fresh.getClass() ? found : null, found != fresh);
  }

  /** Counts one handle less, and closes the object if that was its last. */
  static void release(WaitObject object) {
    String name = object.name;
    if (name == null
        || ENTRIES.compute(
                name,
                (key, old) ->
                    old == null || old.handles() == 1 ? null : new Entry(object, old.handles() - 1))
            == null) {
      object.close();
      if (object instanceof MutexObject mutex) {
        mutex.discard();
      }
    }
  }

  /** Whether more than one handle refers to the object. */
  public static boolean isShared(WaitObject object) {
    Entry entry = object.name == null ? null : ENTRIES.get(object.name);
    return entry != null && entry.handles() > 1;
  }
}
