package org.tthread.threading;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.waiting.Wait;
import org.tthread.internal.waiting.WaitObject;
import org.tthread.kernel.CriticalSection;

/**
 * A pool's jobs, first come, first started, and its idle threads. Unlike the JDK's queues it gives
 * up a job from the middle at no cost, and wakes the thread that has been idle the shortest: that
 * one may still be awake, and the others can time out.
 */
@SuppressWarnings("NonAtomicVolatileUpdate") // Inside the section.
final class JobQueue {
  private final CriticalSection section = new CriticalSection();

  // Guarded by the section.
  private final Deque<PoolThread> idle = new ArrayDeque<>();
  private @Nullable Job head;
  private @Nullable Job tail;
  private volatile int size;
  private long taken;
  private volatile boolean closed;

  /** Adds a job that is not in the queue. Returns whether an idle thread is on its way to it. */
  boolean submit(Job job) {
    PoolThread woken;
    try (var held = section.guard()) {
      job.previous = tail;
      if (tail == null) {
        head = job;
      } else {
        tail.next = job;
      }
      tail = job;
      job.queued = true;
      size++;
      woken = takeIdle();
    }
    if (woken != null) {
      woken.wakeUp.set();
    }
    return woken != null;
  }

  private @Nullable PoolThread takeIdle() {
    PoolThread thread = idle.pollLast();
    if (thread != null) {
      thread.listed = false;
    }
    return thread;
  }

  /** Takes a job out, and returns whether it was there. */
  boolean withdraw(Job job) {
    try (var held = section.guard()) {
      boolean queued = job.queued;
      if (queued) {
        unlink(job);
      }
      return queued;
    }
  }

  private void unlink(Job job) {
    if (job.previous == null) {
      head = job.next;
    } else {
      job.previous.next = job.next;
    }
    if (job.next == null) {
      tail = job.previous;
    } else {
      job.next.previous = job.previous;
    }
    job.previous = null;
    job.next = null;
    job.queued = false;
    size--;
  }

  /** Returns how many jobs threads have taken. */
  long taken() {
    try (var held = section.guard()) {
      return taken;
    }
  }

  /** Counts the waiting jobs that are {@linkplain Job#isNeeded needed}, up to a limit. */
  long countNeeded(int limit) {
    try (var held = section.guard()) {
      return Stream.iterate(head, Objects::nonNull, job -> job.next)
          .filter(Job::isNeeded)
          .limit(limit)
          .count();
    }
  }

  @Nullable Job poll() {
    try (var held = section.guard()) {
      Job job = head;
      if (job != null) {
        unlink(job);
        taken++;
      }
      return job;
    }
  }

  /** Waits for a job. Returns null if the time is up, the queue is closed or the thread retires. */
  @Nullable Job take(PoolThread self, long nanos) {
    Job job = pollOrIdle(self, true);
    self.wasIdle = job == null && !self.retired;
    if (self.wasIdle) {
      try (Wait wait = new Wait(self.wakeUp, nanos)) {
        for (boolean mayWait = true;
            job == null && mayWait && !self.retired;
            job = pollOrIdle(self, mayWait)) {
          mayWait = !closed && self.wakeUp.awaitAdaptively(wait) != WaitObject.TIMEOUT;
        }
      }
    }
    return job;
  }

  /** Takes a job, or else lists the thread as idle if it may go on waiting. */
  private @Nullable Job pollOrIdle(PoolThread self, boolean mayWait) {
    try (var held = section.guard()) {
      self.retired = self.workers.retireIfSurplus();
      boolean idles = mayWait && head == null && !self.retired;
      if (idles && !self.listed) {
        idle.addLast(self);
      } else if (!idles && self.listed) {
        idle.remove(self);
      }
      self.listed = idles;
      if (!self.retired) {
        return poll();
      }
      PoolThread instead = head == null ? null : takeIdle(); // It may have been woken for a job.
      if (instead != null) {
        instead.wakeUp.set();
      }
      return null;
    }
  }

  /** Has the idle threads, and those that become idle, stop waiting. */
  void close() {
    closed = true;
    wakeIdle();
  }

  /** Has the idle threads look whether they are still wanted. */
  void wakeIdle() {
    try (var held = section.guard()) {
      idle.forEach(thread -> thread.wakeUp.set());
    }
  }

  int size() {
    return size;
  }

  boolean isEmpty() {
    return size == 0;
  }
}
