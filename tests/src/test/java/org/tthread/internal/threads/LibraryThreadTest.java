package org.tthread.internal.threads;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Threads;

class LibraryThreadTest {
  @RegisterExtension final Threads threads = new Threads();

  private final CountDownLatch release = new CountDownLatch(1);

  @Test
  void hasEndedAsSoonAsItSaysSo() {
    LibraryThread thread =
        new LibraryThread(0) {
          @Override
          public void run() {
            Await.open(release);
          }
        };
    thread.start();
    try {
      assertThat(LibraryThread.hasEnded(thread)).isFalse();
      thread.markEnded();
      assertThat(LibraryThread.hasEnded(thread)).isTrue();
    } finally {
      release.countDown();
      threads.join(thread);
    }
  }

  @Test
  void theThreadsOfAllGroupsAreListed() {
    List<Thread> started = new ArrayList<>();
    try {
      for (int i = 0; i < 20; i++) {
        started.add(threads.start("listed", () -> Await.open(release)));
      }
      assertThat(LibraryThread.rootGroup().getParent()).isNull();
      assertThat(LibraryThread.allPlatformThreads())
          .containsAll(started)
          .doesNotContainNull()
          .anyMatch(thread -> thread.getName().equals("Reference Handler"));
    } finally {
      release.countDown();
    }
  }
}
