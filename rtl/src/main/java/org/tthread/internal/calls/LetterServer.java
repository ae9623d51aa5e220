package org.tthread.internal.calls;

import static org.tthread.internal.calls.Calls.SyncList;
import static org.tthread.internal.calls.Calls.ThreadLock;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Parker;
import org.tthread.internal.threads.MainThread;

/**
 * The owner's half of a {@link Mailbox}: it takes letters and runs them, in order with the calls.
 */
public final class LetterServer {
  private static final int POSTS = Mailbox.POSTED | Mailbox.ANY_POSTED;

  private LetterServer() {}

  /**
   * Handles sent letters, and returns the first of these kinds that matches. A main thread that
   * removes posted letters first runs the calls that were made before the one that it finds.
   */
  public static @Nullable Letter next(
      Mailbox mailbox, int kinds, Predicate<Letter> filter, boolean remove) {
    return next(mailbox, kinds, filter, remove, true, Long.MAX_VALUE);
  }

  /** Handles the letters that have come by now, but for the quit letter, and the calls. */
  public static void handlePending(Mailbox mailbox) {
    handle(mailbox, POSTS | Mailbox.TICK);
  }

  /** As {@link #handlePending}, but leaves the ticks, of which another may be due every time. */
  public static void handleDelivered(Mailbox mailbox) {
    handle(mailbox, POSTS);
  }

  private static void handle(Mailbox mailbox, int kinds) {
    long end = SyncList.end();
    Predicate<Letter> due = letter -> letter.number < end;
    while (!isPatient(mailbox)) {
      Letter letter = next(mailbox, kinds, due, true, false, end);
      if (letter == null) {
        break;
      }
      CallServer.run(letter, Calls.mainMailbox == mailbox);
    }
    mailbox.renew(); // What came meanwhile was passed over, and must end the next wait.
  }

  /** A caller that leaves the letters from {@code cap} on for later must leave those calls too. */
  private static @Nullable Letter next(
      Mailbox mailbox,
      int kinds,
      Predicate<Letter> filter,
      boolean remove,
      boolean orQuit,
      long cap) {
    serveSent(mailbox);
    MainThread main = MainThread.get();
    boolean serves = remove && (kinds & Mailbox.POSTED) != 0 && main.isCurrent();
    long horizon = Math.min(cap, SyncList.end());
    while (true) {
      Runnable call = null;
      try (var held = ThreadLock.guard()) {
        boolean behindCalls = false;
        if (serves) {
          // With no letter in sight, calls that keep arriving must not keep us here.
          Letter letter = mailbox.findPosted(filter);
          long limit = letter == null ? horizon : letter.number;
          behindCalls = letter != null && Nesting.isPatient() && SyncList.hasCallBelow(limit);
          call = CallServer.take(main, limit, null);
        }
        if (call == null && !behindCalls) {
          return mailbox.look(kinds, filter, remove, orQuit);
        }
      }
      if (call == null) {
        Parker.nap();
      } else {
        CallServer.run(call, true);
      }
    }
  }

  /** Handles the letters that have been sent by now, and returns whether there were any. */
  public static boolean serveSent(Mailbox mailbox) {
    boolean any = false;

    for (long limit = -1;
        mailbox.hasSent() && mailbox.isOwner() && !isPatient(mailbox);
        any = true) {
      Letter letter;
      try (var held = ThreadLock.guard()) {
        limit = any ? limit : SyncList.end();
        letter = mailbox.takeSent(limit);
      }
      if (letter == null) {
        break;
      }
      CallServer.run(letter, Calls.mainMailbox == mailbox);
    }
    return any;
  }

  /** Handlers that serve would nest without end, as calls would. Asked by the owner. */
  private static boolean isPatient(Mailbox mailbox) {
    return Calls.mainMailbox == mailbox && Nesting.isPatient();
  }
}
