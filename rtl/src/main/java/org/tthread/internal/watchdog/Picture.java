package org.tthread.internal.watchdog;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Names;
import org.tthread.internal.watchdog.Obstacle.Kind;

/**
 * Some threads, what they wait for and who holds that, as plain data. A holder that is not in the
 * picture counts as running.
 */
public record Picture(Map<Long, Actor> actors) {
  /**
   * A thread.
   *
   * @param exiting whether it is inside {@code System.exit}
   * @param stack empty unless the picture was taken with stacks
   */
  public record Actor(
      long id,
      String name,
      Thread.State state,
      boolean main,
      boolean exiting,
      @Nullable Need need,
      List<StackTraceElement> stack) {
    @Override
    public String toString() {
      return Names.ofThread(name, id);
    }
  }

  /**
   * What a thread waits for; see {@link Obstacle}.
   *
   * @param nanos how long it has waited, or -1 for a wait of the JDK's, which does not tell
   */
  public record Need(
      Kind kind,
      String what,
      String holderRole,
      List<Long> holders,
      boolean anyHolderSuffices,
      Terms terms,
      long nanos,
      @Nullable String hint) {
    /** Whether it is worth a warning if this wait lasts. */
    boolean shouldBeShort() {
      return hint != null || (kind != Kind.SIGNAL && kind != Kind.WORK);
    }
  }

  /** How a thread waits. A breakable wait may be ended with an {@code EDeadlock}. */
  public record Terms(boolean timed, boolean breakable, Serves serves) {}

  /** What a thread wakes for in the middle of its wait. */
  public enum Serves {
    NOTHING,
    SENT_MESSAGES,
    /** Calls, and sent messages too. */
    CALLS
  }

  public static Picture of(Collection<Actor> actors) {
    Map<Long, Actor> byId = new LinkedHashMap<>();
    actors.forEach(actor -> byId.put(actor.id(), actor));
    return new Picture(Collections.unmodifiableMap(byId));
  }

  /** Returns those of the threads that hold {@code waiter} up that are in the picture. */
  public List<Actor> holdersOf(Actor waiter) {
    List<Actor> holders = new ArrayList<>();
    for (Long id : waiter.need() == null ? List.<Long>of() : waiter.need().holders()) {
      Actor holder = actors.get(id);
      if (holder != null) {
        holders.add(holder);
      }
    }
    return holders;
  }
}
