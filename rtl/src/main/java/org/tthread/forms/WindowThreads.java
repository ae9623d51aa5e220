package org.tthread.forms;

import static java.util.Objects.requireNonNull;

import java.awt.Component;
import java.awt.EventQueue;
import java.util.concurrent.atomic.AtomicReference;
import org.tthread.classes.TThreadGroup;
import org.tthread.forms.internal.WindowTracker;

/**
 * Ties threads to a window. Not in Delphi, where a form's destructor frees them.
 *
 * <pre>{@code
 * WindowThreads.of(frame).add(TThread.create(Loader::new));
 * }</pre>
 */
public final class WindowThreads {
  private WindowThreads() {}

  /**
   * Returns the group that ends with a component's window. That is the window that it is in, or
   * will be shown in. A component that has been removed still belongs to its last window, until it
   * joins another.
   *
   * <p>As the window is disposed its threads are terminated. Each is {@linkplain
   * TThreadGroup#freeWhenEnded freed when it has ended}, with {@code destroy} on the event dispatch
   * thread, which never waits for it.
   *
   * <p>A disposed window may be used again: add the threads and show it in the same event. If it is
   * not shown, they are terminated in the next event.
   *
   * <p>The group does not interrupt. A thread that blocks in the JDK should use {@link
   * org.tthread.classes.TThread#closeOnTerminate}, or call {@code terminateAndInterrupt} from its
   * {@code terminatedSet}.
   *
   * @param owner a window, or a component that is or will be in one
   * @return the same group each time, until the window is disposed
   */
  public static TThreadGroup of(Component owner) {
    return WindowTracker.of(owner, Link.class, Link::new).group();
  }

  private static final class Link extends WindowTracker {
    private final AtomicReference<TThreadGroup> group = new AtomicReference<>(new TThreadGroup());

    Link(Component owner) {
      super(owner);
    }

    TThreadGroup group() {
      TThreadGroup current = requireNonNull(group.get());
      if (isDisposed()) {
        EventQueue.invokeLater(
            () -> {
              if (isDisposed()) {
                disposed();
              }
            });
      }
      return current;
    }

    @Override
    protected void disposed() {
      TThreadGroup next = new TThreadGroup();
      try {
        // The next group knows them too, for a caller that asks for it in order to wait.
        requireNonNull(group.getAndSet(next))
            .freeWhenEnded(EventQueue::invokeLater)
            .forEach(next::add);
      } catch (RuntimeException e) {
        Application.handleException(e); // The disposal must go on.
      }
    }
  }
}
