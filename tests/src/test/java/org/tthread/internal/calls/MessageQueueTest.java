package org.tthread.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.internal.calls.MessageQueue.CALL;
import static org.tthread.internal.calls.MessageQueue.POSTED;
import static org.tthread.internal.calls.MessageQueue.SENT;
import static org.tthread.internal.calls.MessageQueue.TICK;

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

/** A messageQueue signals input for just as long as it has some, and keeps to a drain's limit. */
class MessageQueueTest {
  private static final int ANY = POSTED | SENT | TICK;
  private static final long DAY = Duration.ofDays(1).toNanos();

  @RegisterExtension final Threads threads = new Threads();

  private final MessageQueue messageQueue =
      new MessageQueue(CallSingletons.QUEUE, Thread.currentThread());
  private final Message message = new Blank();

  private static final class Blank extends Message {
    @Override
    protected Object receiver() {
      return null;
    }

    @Override
    public void run() {}
  }

  private static <T> T locked(Supplier<T> step) {
    try (var held = CallSingletons.QUEUE.ThreadLock.guard()) {
      return step.get();
    }
  }

  private static boolean isSet(WaitObject input) {
    return ((EventObject) input).isSet();
  }

  private Message remove(int kinds) {
    return locked(() -> messageQueue.take(new MessageFilter(kinds, null, true)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"taken", "withdrawn", "sent and withdrawn"})
  void aMessageThatHasGoneIsNoInput(String way) {
    WaitObject input = messageQueue.input(ANY);
    if (way.startsWith("sent")) {
      CallSingletons.MESSAGE_SENDER.send(messageQueue, message);
    } else {
      CallSingletons.MESSAGE_SENDER.post(messageQueue, message);
    }
    assertThat(isSet(input) && messageQueue.hasMessages()).isTrue();
    if (way.equals("taken")) {
      assertThat(remove(POSTED)).isSameAs(message);
    } else {
      assertThat(messageQueue.withdraw(message)).isTrue();
    }
    assertThat(isSet(input) || messageQueue.hasMessages()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTickGoesWithItsTimer(boolean replaced) {
    WaitObject input = messageQueue.input(ANY);
    CallSingletons.MESSAGE_SENDER.setTimer(messageQueue, "timer", 1, Blank::new);
    Await.until("it is due", () -> isSet(input) && messageQueue.hasMessages());
    if (replaced) {
      CallSingletons.MESSAGE_SENDER.setTimer(messageQueue, "timer", DAY, Blank::new);
    } else {
      messageQueue.killTimer("timer");
    }
    assertThat(isSet(input) || messageQueue.hasMessages()).isFalse();
    assertThat(messageQueue.killTimer("timer")).isEqualTo(replaced);
  }

  @Test
  void theQuitMessageCountsAsPostedUntilItIsDropped() {
    WaitObject input = messageQueue.input(ANY);
    messageQueue.postQuit(message);
    assertThat(remove(TICK)).isNull();
    assertThat(isSet(input)).isTrue();
    try (var held = CallSingletons.QUEUE.ThreadLock.guard()) {
      messageQueue.dropQuit();
    }
    assertThat(isSet(input)).isFalse();
  }

  @Test
  void aMessageThatCameAfterADrainBeganIsLeftForTheNext() {
    long limit = CallSingletons.QUEUE.SyncList.end();
    CallSingletons.MESSAGE_SENDER.send(messageQueue, message);
    assertThat(locked(() -> messageQueue.takeSent(limit))).isNull();
    assertThat(locked(() -> messageQueue.takeSent(limit + 1))).isSameAs(message);
    CallSingletons.MESSAGE_SENDER.post(messageQueue, message);
    assertThat(locked(() -> messageQueue.takeForLoop(message.number))).isNull();
    assertThat(locked(() -> messageQueue.takeForLoop(message.number + 1))).isSameAs(message);
  }

  @Test
  void aTickWaitsBehindSuchAMessageAndIsItselfLeftIfItCameAfter() {
    CallSingletons.MESSAGE_SENDER.setTimer(messageQueue, "timer", 1, Blank::new);
    Await.until("it is due", messageQueue::hasMessages);
    long tick = locked(() -> messageQueue.take(new MessageFilter(TICK, null, false))).number;
    assertThat(locked(() -> messageQueue.takeForLoop(tick))).isNull();
    CallSingletons.MESSAGE_SENDER.post(messageQueue, message);
    assertThat(locked(() -> messageQueue.takeForLoop(message.number))).isNull();
    messageQueue.killTimer("timer");
  }

  @Test
  void aCallIsInputOnlyForTheMainThread() {
    try {
      threads.run(
          () -> {
            WaitObject input = CallSingletons.MESSAGE_QUEUES.current().input(CALL);
            Classes.initThreadSynchronization();
            assertThat(isSet(input)).isFalse();
            TThread.forceQueue(null, () -> {});
            assertThat(isSet(input)).isTrue();
            assertThat(isSet(messageQueue.input(CALL))).isFalse();
            Classes.doneThreadSynchronization();
            assertThat(CallSingletons.QUEUE.mainMessages).isNull();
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
          CallSingletons.RUNNER.nextMessage(
              CallSingletons.MESSAGE_QUEUES.current(), new MessageFilter(TICK, null, true));
          assertThat(Classes.getBacklog()).isOne();
          CallSingletons.RUNNER.nextMessage(
              CallSingletons.MESSAGE_QUEUES.current(), new MessageFilter(POSTED, null, true));
          assertThat(Classes.getBacklog()).isZero();
        });
  }
}
