package org.tthread.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.kernel.CriticalSection;
import org.tthread.syncobjs.TEvent;
import org.tthread.syncobjs.TMonitor;
import org.tthread.sysutils.TMREWSync;
import org.tthread.tests.support.Jvm;
import org.tthread.windows.HWND;
import org.tthread.windows.Messages;
import org.tthread.windows.TMessage;
import org.tthread.windows.Windows;

/** A thread that overflows its stack around the library's calls leaves it usable for the others. */
class RunawayRecursionTest {
  @ParameterizedTest
  @CsvSource({"-Xint, 4", "-Xmixed, 16"})
  void othersGoOnAfterAnOverflow(String mode, int rounds) {
    assertThat(
            Jvm.run(Jvm.main(List.of(Jvm.OPTIMIZED, mode, "-Drounds=" + rounds), Program.class))
                .successOutput()
                .lines())
        .containsExactly(
            "section ok",
            "read ok",
            "write ok",
            "monitor ok",
            "event ok",
            "queue ok",
            "postMessage ok",
            "synchronize ok");
  }

  /** Plain Java throughout, since it also runs interpreted. */
  static final class Program {
    private static final int ROUNDS = Integer.getInteger("rounds");
    private static final long SMALL_STACK = 160 * 1024;
    private static final long PATIENCE_MS = 10_000;

    private Program() {}

    public static void main(String[] arguments) throws Exception {
      CompletableFuture<HWND> ready = new CompletableFuture<>();
      new Thread(() -> serve(ready), "console").start();
      HWND window = ready.get();

      CriticalSection section = new CriticalSection();
      check(
          "section",
          () -> {
            section.enter();
            try {
              nothing();
            } finally {
              section.leave();
            }
          },
          Program::nothing);
      TMREWSync read = new TMREWSync();
      check("read", () -> read(read), () -> write(read));
      TMREWSync write = new TMREWSync();
      check("write", () -> write(write), () -> read(write));
      Object monitor = new Object();
      check(
          "monitor",
          () -> {
            TMonitor.enter(monitor);
            TMonitor.exit(monitor);
          },
          Program::nothing);
      TEvent event = new TEvent(false, false);
      check(
          "event",
          () -> {
            event.setEvent();
            event.waitFor(Windows.INFINITE);
            event.resetEvent();
          },
          Program::nothing);

      Runnable synchronize = () -> TThread.synchronize(null, Program::nothing);
      check("queue", () -> TThread.queue(null, Program::nothing), synchronize);
      check(
          "postMessage",
          () -> Messages.postMessage(window, Messages.WM_USER, 0, 0),
          () -> {
            synchronize.run();
            Messages.sendMessage(window, Messages.WM_USER, 0, 0);
          });
      check("synchronize", synchronize, Program::nothing);
      Runtime.getRuntime().halt(0);
    }

    private static void nothing() {}

    private static void serve(CompletableFuture<HWND> ready) {
      Classes.initThreadSynchronization();
      ready.complete(Messages.allocateHWnd(message -> {}));
      TMessage message = new TMessage();
      while (Messages.getMessage(message, null, 0, 0)) {
        Messages.dispatchMessage(message);
      }
    }

    private static void read(TMREWSync lock) {
      lock.beginRead();
      lock.endRead();
    }

    private static void write(TMREWSync lock) {
      lock.beginWrite();
      lock.endWrite();
    }

    /** Overflows around the step, each round at another offset; then another thread needs it. */
    private static void check(String name, Runnable step, Runnable alsoNeeded) throws Exception {
      Runnable next =
          () -> {
            step.run();
            alsoNeeded.run();
          };
      // Loads the classes: an overflow in a class initializer is the JVM's to answer for.
      String failure = attempt(next);
      for (int round = 0; round < ROUNDS && failure.isEmpty(); round++) {
        int padding = round;
        failure = attempt(() -> overflow(padding, step));
        if (failure.isEmpty()) {
          failure = attempt(next);
        }
      }
      System.out.println(name + (failure.isEmpty() ? " ok" : failure));
    }

    private static String attempt(Runnable body) throws InterruptedException {
      FutureTask<Void> task = new FutureTask<>(body, null);
      Thread thread = new Thread(null, task, "worker", SMALL_STACK);
      thread.start();
      thread.join(PATIENCE_MS);
      if (thread.isAlive()) {
        return " hangs in " + Arrays.toString(Arrays.copyOf(thread.getStackTrace(), 10));
      }
      try {
        task.get();
        return "";
      } catch (ExecutionException e) {
        return " throws " + e.getCause();
      }
    }

    private static void overflow(int padding, Runnable step) {
      try {
        pad(padding, step);
      } catch (StackOverflowError expected) {
        // The point of the exercise.
      }
    }

    private static void pad(int frames, Runnable step) {
      if (frames == 0) {
        walk(step);
      } else {
        pad(frames - 1, step);
      }
    }

    @SuppressWarnings("InfiniteRecursion")
    private static void walk(Runnable step) {
      step.run();
      walk(step);
    }
  }
}
