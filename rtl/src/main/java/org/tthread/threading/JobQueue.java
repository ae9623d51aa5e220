package org.tthread.threading;

import java.util.AbstractQueue;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.waiting.Wait;
import org.tthread.internal.waiting.WaitObject;
import org.tthread.kernel.CriticalSection;

/**
 * A pool's jobs, first come, first started, and its idle threads. Unlike the JDK's queues it gives
 * up a job from the middle at no cost, and wakes the thread that has been idle the shortest: that
 * one may still be awake, and the others can time out. Only {@link PoolThread}s take from it.
 */
final class JobQueue extends AbstractQueue<Runnable> implements BlockingQueue<Runnable> {
  private final CriticalSection section = new CriticalSection();

  // Guarded by the section.
  private final Deque<PoolThread> idle = new ArrayDeque<>();
  private @Nullable Job head;
  private @Nullable Job tail;
  private volatile int size;
  private long taken;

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
      resize(1);
      woken = idle.pollLast();
      if (woken != null) {
        woken.idle = false;
      }
    }
    if (woken != null) {
      woken.wakeUp.set();
    }
    return woken != null;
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
    resize(-1);
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Inside the section.
  private void resize(int delta) {
    size += delta;
  }

  /** Returns how many jobs threads have taken. */
  long taken() {
    try (var held = section.guard()) {
      return taken;
    }
  }

  /** Whether a job is waiting that is {@linkplain Job#isNeeded needed}. */
  boolean hasNeeded() {
    try (var held = section.guard()) {
      Job job = head;
      while (job != null && !job.isNeeded()) {
        job = job.next;
      }
      return job != null;
    }
  }

  List<Job> toList() {
    try (var held = section.guard()) {
      return Stream.iterate(head, Objects::nonNull, job -> job.next).toList();
    }
  }

  @Override
  public @Nullable Runnable poll() {
    try (var held = section.guard()) {
      Job job = head;
      if (job != null) {
        unlink(job);
        taken++;
      }
      return job;
    }
  }

  @Override
  public @Nullable Runnable poll(long timeout, TimeUnit unit) throws InterruptedException {
    PoolThread self = (PoolThread) Thread.currentThread();
    Runnable job = pollOrRest(self, true);
    if (job != null) {
      return job;
    }
    try (Wait wait =
        new Wait(self.wakeUp, self.idleNanos(unit.toNanos(timeout))).interruptible(true)) {
      for (boolean woken = true; job == null && woken; job = pollOrRest(self, woken)) {
        woken = self.wakeUp.awaitAdaptively(wait) != WaitObject.TIMEOUT;
      }
    }
    if (job == null) {
      Wait.checkInterrupt();
    }
    return job;
  }

  /** Takes a job, or else lists the thread as idle if it is going to rest. */
  private @Nullable Runnable pollOrRest(PoolThread self, boolean rest) {
    try (var held = section.guard()) {
      boolean idles = rest && head == null;
      if (idles && !self.idle) {
        idle.addLast(self);
      } else if (!idles && self.idle) {
        idle.remove(self);
      }
      self.idle = idles;
      return poll();
    }
  }

  @Override
  public int size() {
    return size;
  }

  // The executor needs nothing below: jobs come by submit, and its threads always time out.

  @Override
  public Iterator<Runnable> iterator() {
    return List.<Runnable>copyOf(toList()).iterator();
  }

  @Override
  public int remainingCapacity() {
    return Integer.MAX_VALUE;
  }

  @Override
  public boolean offer(Runnable job) {
    throw new UnsupportedOperationException();
  }

  @Override
  public boolean offer(Runnable job, long timeout, TimeUnit unit) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void put(Runnable job) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Runnable take() {
    throw new UnsupportedOperationException();
  }

  @Override
  public Runnable peek() {
    throw new UnsupportedOperationException();
  }

  @Override
  public int drainTo(Collection<? super Runnable> sink) {
    throw new UnsupportedOperationException();
  }

  @Override
  public int drainTo(Collection<? super Runnable> sink, int limit) {
    throw new UnsupportedOperationException();
  }
}
