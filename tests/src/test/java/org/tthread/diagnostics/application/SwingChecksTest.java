package org.tthread.diagnostics.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.RepaintManager;
import javax.swing.SwingUtilities;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Checks;
import org.tthread.junit.ChecksExtension;
import org.tthread.syncobjs.TCriticalSection;
import org.tthread.tests.support.Jvm;

class SwingChecksTest {
  @Test
  @ExtendWith(ChecksExtension.class)
  void aChangeIsReportedOnceForEachPlace(Checks checks) {
    JLabel label = TThread.synchronizeGet(JLabel::new);
    for (int i = 0; i < 3; i++) {
      label.setText("Step " + i);
    }
    label.repaint();
    label.revalidate();
    assertThat(checks.takeProblems())
        .singleElement()
        .asString()
        .contains(
            "JLabel.setText off the event dispatch thread",
            "SwingChecksTest.java:",
            Thread.currentThread().getName());
  }

  @Test
  void plainStartLeavesSwingAlone() {
    try (Checks checks = Checks.start()) {
      TThread.synchronizeGet(JLabel::new).setText("Off the thread");
      assertThat(checks.takeProblems()).isEmpty();
    }
  }

  @Test
  void theProgramsOwnManagerGoesOnWorkingAndIsRestored() {
    JLabel label = TThread.synchronizeGet(JLabel::new);
    RepaintManager usual = RepaintManager.currentManager(label);
    AtomicInteger requests = new AtomicInteger();
    RepaintManager own =
        new RepaintManager() {
          @Override
          public void addDirtyRegion(JComponent component, int x, int y, int width, int height) {
            requests.incrementAndGet();
          }
        };
    RepaintManager.setCurrentManager(own);
    try {
      try (Checks checks = Checks.startForSwing()) {
        label.setText("Off the thread");
        assertThat(checks.takeProblems()).hasSize(1);
      }
      assertThat(requests).hasPositiveValue();
      assertThat(RepaintManager.currentManager(label)).isSameAs(own);
    } finally {
      RepaintManager.setCurrentManager(usual);
    }
  }

  private static void assertStuckWorkIsReported(Executor executor) {
    CompletableFuture<Boolean> running = new CompletableFuture<>();
    CompletableFuture<Boolean> released = new CompletableFuture<>();
    Checks checks = Checks.start();
    try {
      executor.execute(
          () -> {
            running.complete(true);
            released.join();
          });
      running.join();
      assertThatThrownBy(checks::close)
          .hasMessageContainingAll("was left running", "assertStuckWorkIsReported");
    } finally {
      released.complete(true);
    }
  }

  @Test
  void aStuckEventThreadIsReported() {
    assertStuckWorkIsReported(SwingUtilities::invokeLater);
  }

  @Test
  void workOnAnOlderExecutorIsReported() throws Exception {
    ExecutorService executor = Executors.newSingleThreadExecutor();
    try {
      Thread thread = executor.submit(Thread::currentThread).get();
      while (thread.getState() != Thread.State.WAITING) {
        Thread.onSpinWait();
      }
      assertStuckWorkIsReported(executor);
    } finally {
      executor.shutdown();
    }
  }

  @Test
  @EnabledForJreRange(minVersion = 21)
  void aVirtualThreadIsReported() throws Exception {
    assertStuckWorkIsReported(
        (Executor) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null));
  }

  @Test
  @ExtendWith(ChecksExtension.class)
  void onlyAThreadThatIsForgottenIsReportedAsNeverStarted(Checks checks) {
    List<TThread> threads =
        List.of(
            TThread.createAnonymousThread(() -> {}),
            TThread.createAnonymousThread(() -> {}),
            TThread.createAnonymousThread(() -> {}));
    threads.get(0).start();
    threads.get(1).terminate();
    assertThat(checks.takeProblems())
        .singleElement()
        .asString()
        .contains("never started", "SwingChecksTest.java:");
  }

  @Test
  @ExtendWith(ChecksExtension.class)
  void aLockThatIsNeverLeftIsReportedWithItsEnter(Checks checks) {
    TCriticalSection section = new TCriticalSection();
    TThread thread = TThread.createAnonymousThread(() -> enterOnly(section));
    thread.start();
    thread.waitFor();
    assertThat(checks.takeProblems())
        .singleElement()
        .asString()
        .contains("last entered by", "enterOnly");
  }

  @Test
  @ExtendWith(ChecksExtension.class)
  void aSecondTestAtTheSameTimeIsRefused() {
    ExtensionContext second =
        (ExtensionContext)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {ExtensionContext.class},
                (proxy, method, arguments) -> "second()");
    assertThatThrownBy(() -> new ChecksExtension().beforeEach(second))
        .hasMessageContainingAll("second() runs side by side with aSecondTest", "@Isolated");
  }

  @Test
  void aWholeProgramIsCheckedOnceItHasStartedAwt() {
    Jvm.Result result =
        Jvm.run(Jvm.main(List.of("-Dtthread.check=true", "-Xlog:class+load"), LateSwing.class));
    assertThat(result.out().substring(0, result.out().indexOf("Swing from here on")))
        .contains("OffThreadWatch")
        .doesNotContain("javax.swing.RepaintManager", "java.awt.Toolkit ");
    assertThat(result.out() + result.err())
        .containsOnlyOnce("JLabel.setText off the event dispatch thread");
  }

  static final class LateSwing {
    public static void main(String[] args) {
      Checks.startForSwing().close();
      System.out.println("Swing from here on");
      JLabel label = TThread.synchronizeGet(JLabel::new);
      for (int i = 0; i < 3; i++) {
        label.setText("Step " + i);
      }
    }
  }

  private static void enterOnly(TCriticalSection section) {
    section.enter();
  }
}
