package org.tthread.forms;

import java.awt.Component;
import java.awt.EventQueue;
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
   * Returns the group that ends with a window. As the window is disposed its threads are
   * terminated, and in the next event the group is {@linkplain TThreadGroup#free freed}. A window
   * gets a new group when it is packed or shown again, so pack a modal dialog before reusing it.
   * AWT tells nobody of the disposal of a window that was never packed or shown.
   *
   * <p>The group does not interrupt. A thread that blocks in the JDK should call {@code
   * terminateAndInterrupt} from its {@code terminatedSet}.
   *
   * @param owner a window, or a component that is or will be in one
   * @return the same group each time
   */
  public static TThreadGroup of(Component owner) {
    return WindowTracker.linkOf(owner, Link.class, Link::new).group;
  }

  private static final class Link extends WindowTracker {
    volatile TThreadGroup group = new TThreadGroup();

    Link(Component owner) {
      super(owner);
    }

    @Override
    protected void disposed() {
      TThreadGroup ending = group;
      // Not now: AWT is half way through the disposal, and holds its tree lock.
      EventQueue.invokeLater(ending::free);
      try {
        ending.terminate();
      } catch (RuntimeException e) {
        Application.handleException(e);
      }
    }

    @Override
    protected void recreated() {
      group = new TThreadGroup();
    }
  }
}
