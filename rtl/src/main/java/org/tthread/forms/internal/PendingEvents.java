package org.tthread.forms.internal;

import java.awt.AWTEvent;
import java.awt.Component;
import java.awt.EventQueue;
import java.awt.GraphicsEnvironment;
import java.awt.SecondaryLoop;
import java.awt.event.ActionEvent;
import java.awt.event.ComponentEvent;
import java.awt.event.FocusEvent;
import java.awt.event.InvocationEvent;
import java.awt.event.KeyEvent;
import java.awt.event.MouseEvent;
import java.awt.event.PaintEvent;
import java.awt.event.WindowEvent;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.WeakSet;
import org.tthread.internal.threads.SwingLoopQueries.Input;

/** Looks into AWT's queue for events other than the library's own. Used on the dispatch thread. */
final class PendingEvents {
  /**
   * The queue can be searched only by id. The two after the focus events wrap focus and window
   * events.
   */
  private static final Map<Input, int[]> IDS =
      Map.of(
          Input.KEYS, IntStream.rangeClosed(KeyEvent.KEY_FIRST, KeyEvent.KEY_LAST).toArray(),
          Input.POINTER,
              IntStream.rangeClosed(MouseEvent.MOUSE_FIRST, MouseEvent.MOUSE_LAST).toArray(),
          Input.OTHER,
              Stream.of(
                      IntStream.of(
                          InvocationEvent.INVOCATION_DEFAULT,
                          PaintEvent.PAINT,
                          PaintEvent.UPDATE,
                          ActionEvent.ACTION_PERFORMED),
                      IntStream.rangeClosed(
                          ComponentEvent.COMPONENT_FIRST, ComponentEvent.COMPONENT_LAST),
                      IntStream.rangeClosed(WindowEvent.WINDOW_FIRST, WindowEvent.WINDOW_LAST),
                      IntStream.rangeClosed(FocusEvent.FOCUS_FIRST, FocusEvent.FOCUS_LAST + 2))
                  .flatMapToInt(ids -> ids)
                  .toArray());

  private static final Flusher FLUSHER = new Flusher();

  private static WeakSet<AWTEvent> overlooked = new WeakSet<>();

  private PendingEvents() {}

  static boolean hasNew(Set<Input> kinds) {
    if (!GraphicsEnvironment.isHeadless()) {
      FLUSHER.flush();
    }
    return oldest(kinds).anyMatch(event -> !overlooked.contains(event));
  }

  static boolean hasAny() {
    return oldest(IDS.keySet()).findAny().isPresent();
  }

  static void overlook() {
    overlooked = new WeakSet<>();
    oldest(IDS.keySet()).forEach(overlooked::add);
  }

  /** Returns the oldest event with each id of these kinds. */
  private static Stream<AWTEvent> oldest(Set<Input> kinds) {
    EventQueue queue = AwtQueue.queue();
    clearLoopExits(queue);
    return queue.peekEvent() == null
        ? Stream.empty()
        : kinds.stream()
            .map(IDS::get)
            .flatMapToInt(IntStream::of)
            .mapToObj(queue::peekEvent)
            .filter(Objects::nonNull);
  }

  /**
   * A secondary loop, such as that of {@code processMessages}, leaves an event at the head of the
   * queue as it exits. Counting it would end every next wait, and overlooking it would hide the
   * invocations behind it. All it does is wake that loop.
   */
  private static void clearLoopExits(EventQueue queue) {
    try {
      while (isLoopExit(queue.peekEvent())) {
        AWTEvent head = queue.getNextEvent();
        if (!isLoopExit(head)) {
          queue.postEvent(head); // A more urgent one has just overtaken it, and stays as urgent.
          return;
        }
        ((InvocationEvent) head).dispatch();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static boolean isLoopExit(@Nullable AWTEvent event) {
    return event instanceof InvocationEvent && event.getSource() instanceof SecondaryLoop;
  }

  /**
   * The system's events wait in a list of their own until something is posted. This posts events
   * that do nothing and merge into one.
   */
  @SuppressWarnings("serial")
  private static final class Flusher extends Component {
    private static final int ID = AWTEvent.RESERVED_ID_MAX + 0x7455;

    void flush() {
      AwtQueue.queue().postEvent(new AWTEvent(this, ID) {});
    }

    @Override
    protected AWTEvent coalesceEvents(AWTEvent existing, AWTEvent added) {
      return existing;
    }
  }
}
