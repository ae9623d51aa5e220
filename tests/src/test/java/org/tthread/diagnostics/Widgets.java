package org.tthread.diagnostics;

import java.awt.Component;
import java.awt.Container;
import java.awt.Point;
import java.awt.event.MouseEvent;
import java.util.ArrayList;
import java.util.List;
import javax.swing.JComponent;
import javax.swing.plaf.basic.BasicHTML;

/** Reads components that have no window. */
final class Widgets {
  private Widgets() {}

  static <C> List<C> all(Class<C> type, Component root) {
    List<C> found = new ArrayList<>();
    if (type.isInstance(root)) {
      found.add(type.cast(root));
    }
    if (root instanceof Container parent) {
      for (Component child : parent.getComponents()) {
        found.addAll(all(type, child));
      }
    }
    return found;
  }

  /** Without a window, {@code validate} does nothing. */
  static void layOut(Container root, int width, int height) {
    root.setSize(width, height);
    all(Container.class, root).forEach(Container::doLayout);
  }

  static String tipAt(JComponent component, Point point) {
    return component.getToolTipText(
        new MouseEvent(component, MouseEvent.MOUSE_MOVED, 0, 0, point.x, point.y, 0, false));
  }

  static boolean rendersHtml(JComponent component) {
    return component.getClientProperty(BasicHTML.propertyKey) != null;
  }
}
