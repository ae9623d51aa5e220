package org.tthread.forms.internal;

import java.awt.Component;
import java.awt.Dimension;
import java.awt.Image;
import java.awt.Rectangle;
import java.awt.Window;
import java.util.function.BooleanSupplier;
import javax.swing.JComponent;
import javax.swing.RepaintManager;
import org.tthread.internal.support.SpinLock;
import org.tthread.internal.threads.EventLoopThread;

/**
 * Shows {@link OffThreadWatch} the requests of other threads, and leaves the work to the usual
 * manager.
 */
@SuppressWarnings(
    "UnsynchronizedOverridesSynchronized") // The usual manager has the state, and locks it.
final class WatchingRepaintManager extends RepaintManager {
  private static final SpinLock INSTALLING = new SpinLock();

  /** Whether one is in place, though perhaps behind that of another copy of the library. */
  private static boolean installed;

  private final RepaintManager usual;

  private WatchingRepaintManager(RepaintManager usual) {
    this.usual = usual;
  }

  /** Puts one in front of the present manager, or takes it away. */
  static void keepInstalled(BooleanSupplier isWanted) {
    INSTALLING.spinLock();
    try {
      RepaintManager present = currentManager((Component) null);
      if (present instanceof WatchingRepaintManager ours) {
        if (!isWanted.getAsBoolean()) {
          setCurrentManager(ours.usual);
          installed = false;
        }
      } else if (isWanted.getAsBoolean() && !(installed && isOfAnotherCopy(present))) {
        setCurrentManager(new WatchingRepaintManager(present));
        installed = true;
      }
    } finally {
      INSTALLING.spinUnlock();
    }
  }

  /** Two copies would otherwise wrap each other's managers without end. */
  private static boolean isOfAnotherCopy(RepaintManager manager) {
    return manager.getClass().getSimpleName().equals(WatchingRepaintManager.class.getSimpleName());
  }

  private static void inspect() {
    if (!EventLoopThread.isAwtThread(Thread.currentThread())) {
      OffThreadWatch.inspect();
    }
  }

  @Override
  public void addInvalidComponent(JComponent component) {
    inspect();
    usual.addInvalidComponent(component);
  }

  @Override
  public void addDirtyRegion(JComponent component, int x, int y, int width, int height) {
    inspect();
    usual.addDirtyRegion(component, x, y, width, height);
  }

  @Override
  public void addDirtyRegion(Window window, int x, int y, int width, int height) {
    inspect();
    usual.addDirtyRegion(window, x, y, width, height);
  }

  @Override
  public void removeInvalidComponent(JComponent component) {
    usual.removeInvalidComponent(component);
  }

  @Override
  public Rectangle getDirtyRegion(JComponent component) {
    return usual.getDirtyRegion(component);
  }

  @Override
  public void markCompletelyDirty(JComponent component) {
    usual.markCompletelyDirty(component);
  }

  @Override
  public void markCompletelyClean(JComponent component) {
    usual.markCompletelyClean(component);
  }

  @Override
  public boolean isCompletelyDirty(JComponent component) {
    return usual.isCompletelyDirty(component);
  }

  @Override
  public void validateInvalidComponents() {
    usual.validateInvalidComponents();
  }

  @Override
  public void paintDirtyRegions() {
    usual.paintDirtyRegions();
  }

  @Override
  public Image getOffscreenBuffer(Component component, int width, int height) {
    return usual.getOffscreenBuffer(component, width, height);
  }

  @Override
  public Image getVolatileOffscreenBuffer(Component component, int width, int height) {
    return usual.getVolatileOffscreenBuffer(component, width, height);
  }

  @Override
  public Dimension getDoubleBufferMaximumSize() {
    return usual.getDoubleBufferMaximumSize();
  }

  @Override
  public void setDoubleBufferMaximumSize(Dimension size) {
    usual.setDoubleBufferMaximumSize(size);
  }

  @Override
  public boolean isDoubleBufferingEnabled() {
    return usual.isDoubleBufferingEnabled();
  }

  @Override
  public void setDoubleBufferingEnabled(boolean enabled) {
    usual.setDoubleBufferingEnabled(enabled);
  }
}
