package org.tthread.forms;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.internal.support.Names;
import org.tthread.windows.HWND;
import org.tthread.windows.Messages;
import org.tthread.windows.TMessage;

/**
 * Runs a handler on the main thread at intervals, for as long as it is enabled and has a handler
 * and an interval. A tick waits for all other messages, and missed ones do not add up. A console
 * program gets its ticks in {@link Application#processMessages} or a message loop. Any thread may
 * set it. Delphi: {@code TTimer}.
 */
public class TTimer implements AutoCloseable {
  private volatile long interval = 1000;
  private volatile boolean enabled = true;
  private volatile @Nullable Consumer<TTimer> onTimer;
  private volatile boolean freed;

  /** Counts the changes, so that a tick from before one is dropped at once, on whichever thread. */
  private final AtomicLong changes = new AtomicLong();

  /** Used on the main thread. */
  private @Nullable HWND window;

  /**
   * Creates a timer that is enabled, with an interval of a second and no handler. Delphi: {@code
   * Create}.
   */
  public TTimer() {}

  /**
   * Returns the interval. Delphi: {@code Interval}.
   *
   * @return milliseconds
   */
  public long getInterval() {
    return interval;
  }

  /**
   * Sets the interval. A new one starts from now. Delphi: {@code Interval}.
   *
   * @param ms milliseconds; 0 stops the timer, and less than 10 counts as 10
   * @throws IllegalArgumentException if it is negative
   * @throws IllegalStateException if the timer has been freed
   */
  public void setInterval(long ms) {
    checkArgument(ms >= 0, "An interval must be 0 or more, but was %s", ms);
    checkNotFreed();
    if (ms != interval) {
      interval = ms;
      update();
    }
  }

  /**
   * Tells whether the timer is enabled. Delphi: {@code Enabled}.
   *
   * @return whether it is
   */
  public boolean isEnabled() {
    return enabled && !freed;
  }

  /**
   * Enables or disables the timer. Enabling starts a whole interval. Delphi: {@code Enabled}.
   *
   * @param value whether it is enabled
   * @throws IllegalStateException on enabling a timer that has been freed
   */
  public void setEnabled(boolean value) {
    if (value != enabled) {
      checkNotFreed();
      enabled = value;
      update();
    }
  }

  /**
   * Returns the handler. Delphi: {@code OnTimer}.
   *
   * @return the handler, or null
   */
  public @Nullable Consumer<TTimer> getOnTimer() {
    return onTimer;
  }

  /**
   * Sets the handler, and starts a whole interval. What it throws goes to {@link
   * Application#handleException}. Delphi: {@code OnTimer}.
   *
   * @param handler receives this timer; null for none
   * @throws IllegalStateException if the timer has been freed
   */
  public void setOnTimer(@Nullable Consumer<TTimer> handler) {
    checkNotFreed();
    onTimer = handler;
    update();
  }

  /** Stops the timer for good. Freeing again does nothing. Delphi: {@code Free}. */
  public void free() {
    if (!freed) {
      freed = true;
      enabled = false;
      update();
    }
  }

  /** The same as {@link #free}. */
  @Override
  public final void close() {
    free();
  }

  private void checkNotFreed() {
    if (freed) {
      throw Names.freed(this);
    }
  }

  private boolean shouldRun() {
    // `enabled` alone is not enough: a setter may overlap with free.
    return !freed && enabled && interval > 0 && onTimer != null && !Application.isTerminated();
  }

  private void update() {
    long change = changes.incrementAndGet();
    // From elsewhere, stopping needs no main thread: the next tick finds itself out of date.
    if (shouldRun() || Classes.isMainThread()) {
      TThread.queue(null, () -> restart(change));
    }
  }

  private void restart(long change) {
    if (change == changes.get()) {
      if (Messages.isWindow(window)) {
        Messages.deallocateHWnd(window);
      }
      window = shouldRun() ? Messages.allocateHWnd(message -> tick(message, change)) : null;
      if (window != null) {
        Messages.setTimer(window, 1, interval);
      }
    }
  }

  private void tick(TMessage message, long change) {
    Consumer<TTimer> handler = onTimer;
    if (handler == null || change != changes.get() || !shouldRun()) {
      Messages.deallocateHWnd(message.hwnd);
      return;
    }
    try {
      handler.accept(this);
    } catch (Throwable e) {
      Application.handleException(e);
    }
  }

  @Override
  public String toString() {
    return Names.of("TTimer", null, this);
  }
}
