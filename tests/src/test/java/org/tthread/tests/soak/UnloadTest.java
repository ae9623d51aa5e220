package org.tthread.tests.soak;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.kernel.CriticalSection;
import org.tthread.sysutils.TMREWSync;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Jvm;
import org.tthread.tests.support.Threads;

/** A host that loads the library as part of a plug-in can get rid of it again. */
class UnloadTest {
  @ParameterizedTest
  @ValueSource(strings = {"console", "edt"})
  void theClassLoaderCanBeCollected(String main) {
    List<String> options =
        List.of(
            "-Dmain=" + main,
            "-Dtthread.deadlock.delayMs=10",
            "-Dtthread.wait.warningMs=20",
            "-Dtthread.check=" + main.equals("console"));
    assertThat(Jvm.run(Jvm.main(options, Host.class)).successOutput()).contains("collected");
  }

  static final class Host {
    public static void main(String[] args) throws Exception {
      WeakReference<ClassLoader> loader = runPlugIn();
      // Collections in a loop would starve a report that is still being written.
      Await.until("the library's threads have ended", () -> !Threads.isAnyNamed("TThread"));
      Await.collected(List.of(loader));
      System.out.println("collected");
    }

    private static WeakReference<ClassLoader> runPlugIn() throws Exception {
      try (URLClassLoader loader = new PlugInLoader()) {
        Class<?> plugIn = loader.loadClass(PlugIn.class.getName());
        assertThat(loader.loadClass(TThread.class.getName()).getClassLoader()).isSameAs(loader);
        ((Runnable) plugIn.getConstructor().newInstance()).run();
        return new WeakReference<>(loader);
      }
    }
  }

  /** Has its own copy of the library, and shares the host's Guava and logging. */
  private static final class PlugInLoader extends URLClassLoader {
    PlugInLoader() {
      super(new URL[] {locationOf(TThread.class), locationOf(PlugIn.class)});
    }

    private static URL locationOf(Class<?> type) {
      return type.getProtectionDomain().getCodeSource().getLocation();
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve)
        throws ClassNotFoundException {
      if (!name.startsWith("org.tthread.")) {
        return super.loadClass(name, resolve);
      }
      Class<?> loaded = findLoadedClass(name);
      return loaded != null ? loaded : findClass(name);
    }
  }

  @SuppressWarnings("serial")
  private static final class OwnedLock extends AbstractOwnableSynchronizer {
    OwnedLock() {
      setExclusiveOwnerThread(Thread.currentThread());
    }

    void release() {
      setExclusiveOwnerThread(null);
    }
  }

  /** Runs on the host's own thread, which outlives it. */
  public static final class PlugIn implements Runnable {
    @Override
    public void run() {
      if (System.getProperty("main").equals("console")) {
        Classes.initThreadSynchronization();
      }
      CriticalSection section = new CriticalSection("plug-in");
      TMREWSync lock = new TMREWSync();
      CountDownLatch reading = new CountDownLatch(1);
      // Held while checking asks the JVM for the worker's locks, which must not pin it.
      OwnedLock foreign = new OwnedLock();
      section.enter();
      TThread worker =
          TThread.create(
              () ->
                  new TThread(false) {
                    @Override
                    protected void execute() {
                      try (var held = lock.readGuard()) {
                        reading.countDown();
                        section.enter();
                        section.leave();
                        // Long enough for the writer to look for a deadlock, and to warn.
                        sleep(100);
                      }
                      synchronize(() -> sleep(50));
                      queue(() -> {});
                    }
                  });
      Await.open(reading);
      Await.until("the worker waits", () -> section.getLockCount() > 0);
      section.leave();
      lock.beginWrite();
      lock.endWrite();
      TThread.forceQueue(TThread.current(), () -> {}, 3_600_000);
      worker.waitFor();
      foreign.release();
      assertThat(worker.getFatalException()).isNull();
      worker.free();
      Classes.doneThreadSynchronization();
    }
  }
}
