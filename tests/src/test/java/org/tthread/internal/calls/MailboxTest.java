package org.tthread.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.internal.calls.Mailbox.CALL;
import static org.tthread.internal.calls.Mailbox.POSTED;
import static org.tthread.internal.calls.Mailbox.SENT;
import static org.tthread.internal.calls.Mailbox.TICK;

import java.time.Duration;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.WaitObject;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Threads;

/** A mailbox signals input for just as long as it has some, and keeps to a drain's limit. */
class MailboxTest {
  private static final int ANY = POSTED | SENT | TICK;
  private static final long DAY = Duration.ofDays(1).toNanos();

  @RegisterExtension final Threads threads = new Threads();

  private final Mailbox mailbox = new Mailbox(Thread.currentThread());
  private final Letter letter = new Blank();

  private static final class Blank extends Letter {
    @Override
    protected Object receiver() {
      return null;
    }

    @Override
    public void run() {}
  }

  private static <T> T locked(Supplier<T> step) {
    try (var held = Calls.ThreadLock.guard()) {
      return step.get();
    }
  }

  private static boolean isSet(WaitObject input) {
    return ((EventObject) input).isSet();
  }

  private Letter remove(int kinds) {
    return locked(() -> mailbox.look(kinds, any -> true, true, true));
  }

  @ParameterizedTest
  @ValueSource(strings = {"taken", "withdrawn", "sent and withdrawn"})
  void aLetterThatHasGoneIsNoInput(String way) {
    WaitObject input = mailbox.input(ANY);
    if (way.startsWith("sent")) {
      mailbox.send(letter);
    } else {
      mailbox.post(letter);
    }
    assertThat(isSet(input) && mailbox.hasLetters()).isTrue();
    if (way.equals("taken")) {
      assertThat(remove(POSTED)).isSameAs(letter);
    } else {
      assertThat(mailbox.withdraw(letter)).isTrue();
    }
    assertThat(isSet(input) || mailbox.hasLetters()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTickGoesWithItsTimer(boolean replaced) {
    WaitObject input = mailbox.input(ANY);
    mailbox.setTimer("timer", 1, Blank::new);
    Await.until("it is due", () -> isSet(input) && mailbox.hasLetters());
    if (replaced) {
      mailbox.setTimer("timer", DAY, Blank::new);
    } else {
      mailbox.killTimer("timer");
    }
    assertThat(isSet(input) || mailbox.hasLetters()).isFalse();
    assertThat(mailbox.killTimer("timer")).isEqualTo(replaced);
  }

  @Test
  void theQuitLetterCountsAsPostedUntilItIsDropped() {
    WaitObject input = mailbox.input(ANY);
    mailbox.postQuit(letter);
    assertThat(remove(TICK)).isNull();
    assertThat(isSet(input)).isTrue();
    try (var held = Calls.ThreadLock.guard()) {
      mailbox.dropQuit();
    }
    assertThat(isSet(input)).isFalse();
  }

  @Test
  void aLetterThatCameAfterADrainBeganIsLeftForTheNext() {
    long limit = Calls.SyncList.end();
    mailbox.send(letter);
    assertThat(locked(() -> mailbox.takeSent(limit))).isNull();
    assertThat(locked(() -> mailbox.takeSent(limit + 1))).isSameAs(letter);
    mailbox.post(letter);
    assertThat(locked(() -> mailbox.take(letter.number))).isNull();
    assertThat(locked(() -> mailbox.take(letter.number + 1))).isSameAs(letter);
  }

  @Test
  void aTickWaitsBehindSuchALetterAndIsItselfLeftIfItCameAfter() {
    mailbox.setTimer("timer", 1, Blank::new);
    Await.until("it is due", mailbox::hasLetters);
    long tick = locked(() -> mailbox.look(TICK, any -> true, false, false)).number;
    assertThat(locked(() -> mailbox.take(tick))).isNull();
    mailbox.post(letter);
    assertThat(locked(() -> mailbox.take(letter.number))).isNull();
    mailbox.killTimer("timer");
  }

  @Test
  void aCallIsInputOnlyForTheThreadInOffice() {
    try {
      threads.run(
          () -> {
            WaitObject input = Mailboxes.current().input(CALL);
            Classes.initThreadSynchronization();
            assertThat(isSet(input)).isFalse();
            TThread.forceQueue(null, () -> {});
            assertThat(isSet(input)).isTrue();
            assertThat(isSet(mailbox.input(CALL))).isFalse();
            Classes.doneThreadSynchronization();
            assertThat(Calls.mainMailbox).isNull();
          });
    } finally {
      Main.reset();
    }
  }

  @Test
  void aLookAtTicksAloneRunsNoCalls() {
    Main.CONSOLE.run(
        () -> {
          TThread.forceQueue(null, () -> {});
          LetterServer.next(Mailboxes.current(), TICK, any -> true, true);
          assertThat(Classes.getBacklog()).isOne();
          LetterServer.next(Mailboxes.current(), POSTED, any -> true, true);
          assertThat(Classes.getBacklog()).isZero();
        });
  }
}
