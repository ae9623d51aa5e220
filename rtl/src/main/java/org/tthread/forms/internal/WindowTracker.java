package org.tthread.forms.internal;

import com.google.common.collect.MapMaker;
import java.awt.Component;
import java.awt.Window;
import java.awt.event.HierarchyEvent;
import java.awt.event.HierarchyListener;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import javax.swing.SwingUtilities;
import org.jspecify.annotations.Nullable;
import org.tthread.kernel.CriticalSection;

/**
 * Tells when the window that a component is in, or is, has been disposed. It lives with the
 * component.
 */
public abstract class WindowTracker implements HierarchyListener {
  private static final CriticalSection SECTION = new CriticalSection();

  /** Only its component keeps a link alive. */
  private static final Map<Class<?>, Map<Component, WindowTracker>> LINKS =
      new ConcurrentHashMap<>();

  private final Component component;
  private volatile boolean ended;
  private final HierarchyListener onWindow = this::windowChanged;
  private volatile @Nullable Window window;

  protected WindowTracker(Component component) {
    this.component = component;
  }

  /** Returns the component's one instance of a subclass, which the first call makes. */
  public static <T extends WindowTracker> T linkOf(
      Component component, Class<T> type, Function<Component, T> factory) {
    Map<Component, WindowTracker> links =
        LINKS.computeIfAbsent(type, key -> new MapMaker().weakKeys().weakValues().makeMap());
    T made;
    try (var held = SECTION.guard()) {
      WindowTracker known = links.get(component);
      if (known != null) {
        return type.cast(known);
      }
      made = factory.apply(component);
      links.put(component, made);
    }
    // Outside the section: this takes AWT's tree lock, which another caller may hold.
    component.addHierarchyListener(made);
    ((WindowTracker) made).follow();
    return made;
  }

  /** Called on the dispatch thread, inside AWT's tree lock. */
  protected abstract void disposed();

  /** Called when the component is in a live window again. */
  protected abstract void recreated();

  public final @Nullable Window window() {
    return window;
  }

  @Override
  public final void hierarchyChanged(HierarchyEvent event) {
    follow();
    if (ended && component.isDisplayable()) {
      ended = false;
      recreated();
    }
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
        && !event.getComponent().isDisplayable()
        && !ended) {
      ended = true;
      disposed();
    }
  }
}
