package org.tthread.diagnostics.application;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableList;
import java.awt.EventQueue;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.tthread.internal.watchdog.Watchdog;
import org.tthread.syncobjs.TEvent;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Task;
import org.tthread.tests.support.Worker;

/** A real freeze of the event dispatch thread, which lasts until it is closed. */
public final class Scene implements AutoCloseable {
  /** A way to freeze, with what the first sentence and the rest of its report must say. */
  enum Kind {
    MONITOR(false, "waits for monitor", "Scene.enter", "Scene.work"),
    REENTRANT_LOCKS(true, "waits for lock", "Scene.lockBoth", "ReentrantLock"),
    INVOKE_AND_WAIT(true, "waits for monitor", "Scene.enter", "Scene.callMain"),
    JOIN(false, "the end of a thread", "Scene.join", "Scene.work"),
    JOIN_OF_A_CALLER(true, "the end of a thread", "Scene.join", "Scene.callMain"),
    WAIT_FOR(false, "waits", "Scene.waitFor", "Scene.work"),
    FUTURE(false, "CompletableFuture.get", "Scene.get", "has no owner", "Scene.callMain"),
    LATCH(false, "CountDownLatch.await", "Scene.work", "has no owner", "\"culprit\""),
    WAIT(false, "Object.wait", "Scene.awaitNotice", "has no owner", "Scene.work"),
    READ_LOCK(false, "WriteLock.lock", "Scene.write", "has no owner", "Scene.work"),
    EVENT(false, "waits", "Scene.awaitEvent", "has no owner", "Scene.work"),
    COMPUTING(false, "is computing", "Scene.compute", "Where the time goes"),
    IO(false, "is doing I/O", "Scene.read", "Where the time goes"),
    SLEEP(false, "sleeps", "Scene.sleep", "Scene.callMain"),
    INITIALIZER(false, "static initializer", "Scene.load", "<clinit>", "Scene.work"),
    ABANDONED_LOCK(false, "owner has ended", "Scene.lockBoth");

    private final boolean deadlock;
    private final String doing;
    private final String method;
    private final ImmutableList<String> details;

    Kind(boolean deadlock, String doing, String method, String... details) {
      this.deadlock = deadlock;
      this.doing = doing;
      this.method = method;
      this.details = ImmutableList.copyOf(details);
    }

    void check(String report) {
      assertThat(report.lines().findFirst().orElseThrow())
          .as(report)
          .startsWith("The main thread")
          .contains(doing, method);
      details.forEach(detail -> assertThat(report).contains(detail));
      assertThat(report.contains("Deadlock:")).as(report).isEqualTo(deadlock);
      assertThat(report).doesNotContain("ThreadPoolExecutor.getTask", "Reference Handler");
    }
  }

  /** Loaded anew for each scene. */
  public static final class Slow {
    static {
      initializer.run();
    }

    private Slow() {}
  }

  public static volatile Runnable initializer = () -> {};

  private final CountDownLatch ready = new CountDownLatch(1);
  private final CountDownLatch entered = new CountDownLatch(1);
  private final CountDownLatch over = new CountDownLatch(1);
  private final CompletableFuture<Thread> main = new CompletableFuture<>();
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private final List<Thread> others = new ArrayList<>();
  private final Object monitor = new Object();
  private volatile boolean closed;
  private Task release = () -> {};

  /** Returns once every thread is in its place. */
  Scene(Kind kind) throws Exception {
    Task handler = prepare(kind);
    Await.open(ready);
    EventQueue.invokeLater(
        () -> {
          main.complete(Thread.currentThread());
          try {
            handler.run();
            ended.complete(null);
          } catch (Throwable e) {
            ended.completeExceptionally(e);
          }
        });
    Thread thread = main.get();
    Await.until("the main thread is in place", () -> isInPlace(kind, thread));
    entered.countDown();
    for (Thread other : others) {
      Await.until(
          "the culprit is in place",
          () -> other.getState() == Thread.State.WAITING || !other.isAlive());
    }
  }

  private static boolean isInPlace(Kind kind, Thread thread) {
    List<StackTraceElement> stack = List.of(thread.getStackTrace());
    boolean settled =
        switch (kind) {
          case COMPUTING -> true;
          case IO -> stack.get(0).getMethodName().equals("read0");
          case INITIALIZER -> stack.get(0).getMethodName().equals("forName0");
          case WAIT_FOR, EVENT ->
              Watchdog.get().newReader(false).blockerOf(thread.getId()) != null
                  && Await.isBlocked(thread);
          default -> thread.getState() != Thread.State.RUNNABLE;
        };
    return settled
        && stack.stream()
            .anyMatch(
                frame ->
                    (frame.getClassName() + '.' + frame.getMethodName()).endsWith(kind.method));
  }

  private Task prepare(Kind kind) throws Exception {
    return switch (kind) {
      case MONITOR, INVOKE_AND_WAIT -> {
        start(
            () -> {
              synchronized (monitor) {
                (kind == Kind.MONITOR ? (Task) this::work : (Task) this::callMain).run();
              }
            });
        yield this::enter;
      }
      case REENTRANT_LOCKS -> {
        Lock first = new ReentrantLock();
        Lock second = new ReentrantLock();
        start(
            () -> {
              second.lock();
              try {
                awaitMain();
                first.lockInterruptibly();
              } finally {
                second.unlock();
              }
            });
        yield () -> lockBoth(first, second);
      }
      case ABANDONED_LOCK -> {
        Lock lock = new ReentrantLock();
        start(lock::lock).join();
        ready.countDown();
        release = () -> main.get().interrupt();
        yield () -> lockBoth(new ReentrantLock(), lock);
      }
      case JOIN, JOIN_OF_A_CALLER -> {
        Thread thread = start(kind == Kind.JOIN ? this::work : this::callMain);
        yield () -> join(thread);
      }
      case WAIT_FOR -> {
        Worker worker = Worker.started(self -> work());
        yield () -> waitFor(worker);
      }
      case FUTURE -> {
        CompletableFuture<Void> future = new CompletableFuture<>();
        start(this::callMain);
        release = () -> future.complete(null);
        yield () -> get(future);
      }
      case LATCH -> {
        start(this::work);
        yield this::work;
      }
      case WAIT -> {
        start(this::work);
        release =
            () -> {
              synchronized (monitor) {
                monitor.notifyAll();
              }
            };
        yield this::awaitNotice;
      }
      case READ_LOCK -> {
        ReadWriteLock lock = new ReentrantReadWriteLock();
        start(
            () -> {
              lock.readLock().lock();
              try {
                work();
              } finally {
                lock.readLock().unlock();
              }
            });
        yield () -> write(lock);
      }
      case EVENT -> {
        TEvent event = new TEvent(true, false);
        start(this::work);
        release = event::setEvent;
        yield () -> awaitEvent(event);
      }
      case COMPUTING -> {
        ready.countDown();
        yield this::compute;
      }
      case IO -> {
        Pipe pipe = Pipe.open();
        ready.countDown();
        release = pipe.sink()::close;
        yield () -> read(pipe);
      }
      case SLEEP -> {
        start(this::callMain);
        release = () -> main.get().interrupt();
        yield this::sleep;
      }
      case INITIALIZER -> {
        ClassLoader loader = new FreshLoader();
        initializer =
            () -> {
              try {
                work();
              } catch (InterruptedException e) {
                // The scene is over.
              }
            };
        start(() -> load(loader));
        yield () -> load(loader);
      }
    };
  }

  private static final class FreshLoader extends ClassLoader {
    FreshLoader() throws IOException {
      super(Scene.class.getClassLoader());
      try (InputStream in = Scene.class.getResourceAsStream("Scene$Slow.class")) {
        byte[] code = in.readAllBytes();
        defineClass(Slow.class.getName(), code, 0, code.length);
      }
    }
  }

  /** Of a class of its own, since a dump tells no more than that of a thread that is joined. */
  private Thread start(Task task) {
    Thread thread =
        new Thread("culprit") {
          @Override
          public void run() {
            try {
              task.run();
            } catch (InterruptedException e) {
              // The scene is over.
            } catch (Throwable e) {
              ended.completeExceptionally(e);
            }
          }
        };
    thread.setDaemon(true);
    others.add(thread);
    thread.start();
    return thread;
  }

  private void work() throws InterruptedException {
    ready.countDown();
    over.await();
  }

  /** Its wait is timed, and so is not taken for the one that follows. */
  private void awaitMain() {
    ready.countDown();
    Await.open(entered);
  }

  private void callMain() throws Exception {
    awaitMain();
    EventQueue.invokeAndWait(() -> {});
  }

  private void enter() {
    synchronized (monitor) {
      monitor.notifyAll();
    }
  }

  private void lockBoth(Lock first, Lock second) {
    first.lock();
    try {
      second.lockInterruptibly();
      second.unlock();
    } catch (InterruptedException e) {
      assertThat(closed).as("interrupted only by the test").isTrue();
    } finally {
      first.unlock();
    }
  }

  private static void join(Thread thread) throws InterruptedException {
    thread.join();
  }

  private static void waitFor(Worker worker) {
    worker.waitFor();
    worker.free();
  }

  private static void get(Future<?> future) throws Exception {
    future.get();
  }

  private void awaitNotice() throws InterruptedException {
    synchronized (monitor) {
      while (!closed) {
        monitor.wait();
      }
    }
  }

  private void write(ReadWriteLock lock) {
    lock.writeLock().lock();
    try {
      assertThat(closed).as("the reader left only at the end").isTrue();
    } finally {
      lock.writeLock().unlock();
    }
  }

  private static void awaitEvent(TEvent event) {
    event.waitFor();
  }

  private void compute() {
    while (!closed) {
      Thread.onSpinWait();
    }
  }

  private static void read(Pipe pipe) throws IOException {
    try (Pipe.SourceChannel source = pipe.source()) {
      source.read(ByteBuffer.allocate(1));
    }
  }

  private void sleep() {
    try {
      Thread.sleep(Long.MAX_VALUE);
    } catch (InterruptedException e) {
      assertThat(closed).as("interrupted only by the test").isTrue();
    }
  }

  private static void load(ClassLoader loader) throws ClassNotFoundException {
    Class.forName(Slow.class.getName(), true, loader);
  }

  /** Ends the freeze, and fails if it had ended by itself or was broken. */
  @Override
  public void close() {
    boolean lasted = !ended.isDone();
    closed = true;
    over.countDown();
    others.forEach(Thread::interrupt);
    try {
      release.run();
    } catch (Throwable e) {
      throw new AssertionError(e);
    }
    Await.until(
        "the freeze ends", () -> ended.isDone() && others.stream().noneMatch(Thread::isAlive));
    ended.join();
    assertThat(lasted).as("the freeze lasted").isTrue();
    Main.onEdt(() -> {});
  }
}
