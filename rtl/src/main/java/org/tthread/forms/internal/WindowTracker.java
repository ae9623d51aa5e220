package org.tthread.forms.internal;

import com.google.common.collect.MapMaker;
import java.awt.Component;
import java.awt.EventQueue;
import java.awt.Window;
import java.awt.event.HierarchyEvent;
import java.awt.event.HierarchyListener;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import javax.swing.JInternalFrame;
import javax.swing.JPopupMenu;
import org.jspecify.annotations.Nullable;
import org.tthread.kernel.CriticalSection;

/**
 * Tells when a component's window has been disposed. That is the window that it is in, or else the
 * one that it was last in: a tab that was removed may come back, or may move to another window.
 */
public abstract class WindowTracker implements HierarchyListener {
  private static final CriticalSection SECTION = new CriticalSection();

  /**
   * For each kind of listener and each component, the one instance. The component keeps it alive.
   */
  private static final Map<Class<?>, Map<Component, HierarchyListener>> LISTENERS =
      new ConcurrentHashMap<>();

  /** Weak, so that a window does not keep the tabs that were closed in it. */
  private final WeakReference<Component> component;

  private volatile @Nullable Members members;
  private volatile boolean ended;

  protected WindowTracker(Component component) {
    this.component = new WeakReference<>(component);
  }

  /** Returns the component's one instance of a subclass, which the first call makes. */
  public static <T extends HierarchyListener> T of(
      Component component, Class<T> type, Function<Component, T> factory) {
    Map<Component, HierarchyListener> known =
        LISTENERS.computeIfAbsent(type, key -> new MapMaker().weakKeys().weakValues().makeMap());
    T made;
    try (var held = SECTION.guard()) {
      HierarchyListener existing = known.get(component);
      if (existing != null) {
        return type.cast(existing);
      }
      made = factory.apply(component);
      known.put(component, made);
    }
    // Outside the section: this takes AWT's tree lock, which another caller may hold.
    component.addHierarchyListener(made);
    if (made instanceof WindowTracker tracker) {
      tracker.follow();
    }
    return made;
  }

  /** Called on the dispatch thread, as a rule inside AWT's tree lock. */
  protected abstract void disposed();

  /** Called when the component is in another window, or its own has come back. */
  protected void recreated() {}

  protected final boolean isDisposed() {
    return ended;
  }

  public final @Nullable Window window() {
    Members current = members;
    return current == null ? null : current.window.get();
  }

  @Override
  public final void hierarchyChanged(HierarchyEvent event) {
    if ((follow() || event.getComponent().isDisplayable()) && ended) {
      ended = false;
      recreated();
    }
  }

  /** Returns whether the component has come to another window. */
  private boolean follow() {
    Window now = windowOf(component.get());
    if (now == null || now == window()) {
      return false;
    }
    Members before = members;
    Members joined = of(now, Members.class, key -> new Members(now));
    joined.trackers.add(this);
    members = joined;
    if (before != null && before != joined) {
      before.trackers.remove(this);
    }
    return true;
  }

  /** Returns the window that a component is, or is in. */
  public static @Nullable Window windowOf(@Nullable Component component) {
    if (component == null || component instanceof Window) {
      return (Window) component;
    }
    if (component instanceof JPopupMenu menu) {
      return windowOf(menu.getInvoker()); // The menu's own window comes and goes.
    }
    return windowOf(
        component instanceof JInternalFrame frame && frame.isIcon()
            ? frame.getDesktopIcon()
            : component.getParent());
  }

  private void endIfIn(Members disposed) {
    if (members == disposed && !ended) {
      ended = true;
      disposed();
    }
  }

  /** A window's one listener, however many components it has had. */
  private static final class Members implements HierarchyListener {
    final WeakReference<Window> window;
    final Set<WindowTracker> trackers = ConcurrentHashMap.newKeySet();

    Members(Window window) {
      this.window = new WeakReference<>(window);
    }

    @Override
    public void hierarchyChanged(HierarchyEvent event) {
      if ((event.getChangeFlags() & HierarchyEvent.DISPLAYABILITY_CHANGED) == 0
          || event.getComponent().isDisplayable()
          || isSwingTidyingUp()) {
        return;
      }
      for (WindowTracker tracker : trackers) {
        if (windowOf(tracker.component.get()) != null) {
          tracker.endIfIn(this);
        } else {
          // This handler may be moving it to another window.
          EventQueue.invokeLater(() -> tracker.endIfIn(this));
        }
      }
    }

    /**
     * Dialogs without an owner share a hidden one. When none of them is open, Swing disposes of it
     * and of all that it owns, which includes those that are yet to be shown.
     */
    private static boolean isSwingTidyingUp() {
      return StackWalker.getInstance()
          .walk(
              frames ->
                  frames.anyMatch(
                      frame ->
                          frame.getClassName().equals("javax.swing.SwingUtilities$SharedOwnerFrame")
                              && frame.getMethodName().equals("windowClosed")));
    }
  }
}
