package org.tthread.forms.internal;

import java.awt.Component;
import java.awt.Window;
import java.awt.event.HierarchyEvent;
import java.awt.event.HierarchyListener;
import javax.swing.SwingUtilities;
import org.jspecify.annotations.Nullable;

/**
 * Tells when the window that a component is in, or is, has been disposed. It lives with the
 * component.
 */
public class WindowEnd implements HierarchyListener {
  private final Component component;
  private final Runnable disposed;
  private final HierarchyListener onWindow = this::windowChanged;
  private volatile @Nullable Window window;

  /**
   * Runs {@code disposed} on the dispatch thread, each time, once {@link #attach} has been called.
   */
  public WindowEnd(Component component, Runnable disposed) {
    this.component = component;
    this.disposed = disposed;
  }

  public final void attach() {
    component.addHierarchyListener(this);
    follow();
  }

  public final @Nullable Window window() {
    return window;
  }

  @Override
  public void hierarchyChanged(HierarchyEvent event) {
    follow();
  }

  private void follow() {
    Window now =
        component instanceof Window self ? self : SwingUtilities.getWindowAncestor(component);
    Window before = window;
    if (now != before) {
      window = now;
      if (before != null) {
        before.removeHierarchyListener(onWindow);
      }
      if (now != null) {
        now.addHierarchyListener(onWindow);
      }
    }
  }

  private void windowChanged(HierarchyEvent event) {
    if ((event.getChangeFlags() & HierarchyEvent.DISPLAYABILITY_CHANGED) != 0
        && !event.getComponent().isDisplayable()) {
      disposed.run();
    }
  }
}
