package org.tthread.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.forms.Application;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Threads;
import org.tthread.tests.support.Worker;

/** What removeQueuedEvents takes, and what it leaves. */
class RemovalTest {
  @RegisterExtension final Threads threads = new Threads();
  private final List<String> ran = new CopyOnWriteArrayList<>();

  @AfterEach
  void reset() {
    Main.reset();
  }

  private Runnable note(String name) {
    return () -> ran.add(name);
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void aTagMatchesEveryDeferredCallButNoSynchronizedOne(Main main) {
    main.run(
        () -> {
          TThread tag = TThread.current();
          Runnable shared = note("synchronized");
          threads.start("caller", () -> TThread.synchronize(tag, shared));
          Await.until("it is pending", () -> Classes.getBacklog() == 1);
          TThread.forceQueue(tag, note("queued"));
          TThread.queueLatest(tag, "key", note("latest"));
          TThread.forceQueue(tag, note("delayed"), 20);
          TThread.forceQueue(null, note("untagged"), 20);
          TThread.removeQueuedEvents(tag);
          TThread.removeQueuedEvents(shared);
          TThread.removeQueuedEvents((TThread) null);
          serveUntil("untagged");
          assertThat(ran).containsExactly("synchronized", "untagged");
        });
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void aRunnableMatchesByIdentity(Main main) {
    record Equal(List<String> log) implements Runnable {
      @Override
      public void run() {
        log.add("equal");
      }
    }
    main.run(
        () -> {
          Runnable removed = new Equal(ran);
          TThread.forceQueue(null, removed);
          TThread.forceQueue(null, new Equal(ran));
          TThread.queueLatest(null, "key", removed);
          TThread.forceQueue(null, removed, 20);
          TThread.forceQueue(null, note("last"), 20);
          TThread.removeQueuedEvents(removed);
          serveUntil("last");
          assertThat(ran).containsExactly("equal", "last");
        });
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void aCallCanRemoveALaterOneOfItsBatch(Main main) {
    main.run(
        () -> {
          Runnable later = note("later");
          TThread.forceQueue(null, () -> TThread.removeQueuedEvents(later));
          TThread.forceQueue(null, later);
          assertThat(Classes.checkSynchronize()).isTrue();
          assertThat(ran).isEmpty();
        });
  }

  @Test
  void removalFromALongBacklogAgreesWithAPlainList() {
    Main.CONSOLE.run(
        () -> {
          for (int seed = 0; seed < 10; seed++) {
            new Model(seed).check();
          }
        });
  }

  private void serveUntil(String name) {
    while (!ran.contains(name)) {
      assertThat(Classes.checkSynchronize(Await.PATIENCE)).isTrue();
    }
  }

  /** Changes the backlog and a list alike, also from inside calls, so in mid-drain. */
  private static final class Model {
    private record Entry(TThread tag, Runnable call) {}

    private final List<Entry> pending = new ArrayList<>();
    private final List<TThread> tags = new ArrayList<>();
    private final List<Runnable> calls = new ArrayList<>();
    private final List<Throwable> failures = new ArrayList<>();
    private final Random random;
    private int stepsLeft = 300;

    Model(int seed) {
      random = new Random(seed);
      for (int i = 0; i < 8; i++) {
        int index = i;
        tags.add(TThread.createAnonymousThread(() -> {}));
        calls.add(() -> served(calls.get(index)));
      }
    }

    void check() {
      Application.setOnException(failures::add);
      while (stepsLeft > 0 || !pending.isEmpty()) {
        for (int i = 0; i < 30; i++) {
          step();
        }
        assertThat(Classes.checkSynchronize() || pending.isEmpty()).isTrue();
        assertThat(failures).isEmpty();
      }
      assertThat(Classes.getBacklog()).isZero();
    }

    private void served(Runnable call) {
      assertThat(pending.remove(0).call()).isSameAs(call);
      if (random.nextInt(100) == 0) {
        step();
      }
    }

    private void step() {
      if (stepsLeft-- <= 0) {
        return;
      }
      TThread tag = tags.get(random.nextInt(tags.size()));
      Runnable call = calls.get(random.nextInt(calls.size()));
      switch (random.nextInt(6)) {
        case 0 -> {
          TThread.removeQueuedEvents(tag);
          pending.removeIf(entry -> entry.tag() == tag);
        }
        case 1 -> {
          TThread.removeQueuedEvents(call);
          pending.removeIf(entry -> entry.call() == call);
        }
        default -> {
          for (int i = random.nextInt(random.nextBoolean() ? 5 : 400); i >= 0; i--) {
            TThread.forceQueue(tag, call);
            pending.add(new Entry(tag, call));
          }
        }
      }
      assertThat(Classes.getBacklog()).isEqualTo(pending.size());
    }
  }

  @Test
  void removalFollowsAReplacedAction() {
    Main.CONSOLE.run(
        () -> {
          List<String> order = new ArrayList<>();
          Runnable old = () -> order.add("old");
          Runnable latest = () -> order.add("latest");
          for (String key : List.of("a", "b")) {
            TThread.queueLatest(null, key, old);
          }
          TThread.removeQueuedEvents(latest);
          TThread.queueLatest(null, "a", latest);
          TThread.removeQueuedEvents(old);
          assertThat(Classes.getBacklog()).isOne();
          TThread.removeQueuedEvents(latest);
          Classes.checkSynchronize();
          assertThat(order).isEmpty();
        });
  }

  @Test
  void aThreadsOwnQueueLatestIsTaggedWithIt() {
    Main.CONSOLE.run(
        () -> {
          Worker kept = new Worker(self -> {});
          Worker removed = new Worker(self -> {});
          removed.queueLatest("key", note("removed"));
          kept.queueLatest("key", note("kept"));
          TThread.removeQueuedEvents(removed);
          Classes.checkSynchronize();
          assertThat(ran).containsExactly("kept");
        });
  }
}
