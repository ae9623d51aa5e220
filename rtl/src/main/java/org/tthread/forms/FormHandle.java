package org.tthread.forms;

import java.awt.Component;
import java.awt.Window;
import java.awt.event.WindowEvent;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.EThread;
import org.tthread.forms.internal.SwingMainLoop;
import org.tthread.forms.internal.WindowTracker;
import org.tthread.internal.support.Names;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.threads.SwingLoopQueries;
import org.tthread.windows.HWND;
import org.tthread.windows.Messages;
import org.tthread.windows.TMessage;

/**
 * Lets a Swing window or component receive messages, on the event dispatch thread. Delphi: a form's
 * or a control's {@code Handle}, and its methods with the {@code message} directive.
 *
 * <pre>{@code
 * HWND handle = FormHandle.of(frame).onMessage(WM_PROGRESS, this::showProgress).getHandle();
 * }</pre>
 *
 * <p>When the window is disposed, the handle gets {@link Messages#WM_DESTROY} and ends, so later
 * posts fail. That handler runs inside AWT's tree lock, so it should not wait for a thread that
 * uses components: {@link WindowThreads} frees such threads without waiting. A component that has
 * been removed keeps its handle until the window that it was last in is disposed, and that window
 * keeps the handlers alive. Any thread may use this class.
 */
public final class FormHandle {

  private final Map<Integer, Consumer<TMessage>> handlers = new ConcurrentHashMap<>();
  private final Link link;
  private volatile HWND handle;

  private FormHandle(Component component) {
    link = new Link(component);
    handle = allocate();
  }

  /**
   * Returns the component's one instance, which the first call makes.
   *
   * @param component a window, or a component that is or will be in one
   * @return its instance
   * @throws EThread for a first call off the event dispatch thread, if that is not the main thread
   */
  public static FormHandle of(Component component) {
    return WindowTracker.of(component, Link.class, owner -> new FormHandle(owner).link).owner();
  }

  /**
   * Returns the handle. A window that is packed or shown again after its disposal gets a new one.
   * Delphi: {@code Handle}.
   *
   * @return the handle
   */
  public HWND getHandle() {
    return handle;
  }

  /**
   * Sets the handler of one message, in place of any other. Delphi: a method with the {@code
   * message} directive.
   *
   * @param msg the number
   * @param handler the handler, which may set the result; null for the {@linkplain #defaultHandler
   *     default}
   * @return this
   */
  public FormHandle onMessage(int msg, @Nullable Consumer<TMessage> handler) {
    handlers.compute(msg, (number, old) -> handler);
    return this;
  }

  /**
   * Handles a message that has no handler: {@link Messages#WM_CLOSE} closes the window as its user
   * would, and any other does nothing. Delphi: {@code DefaultHandler}, {@code inherited}.
   *
   * @param message the message
   */
  public void defaultHandler(TMessage message) {
    Window window = link.window();
    if (message.msg == Messages.WM_CLOSE && window != null) {
      window.dispatchEvent(new WindowEvent(window, WindowEvent.WINDOW_CLOSING));
    }
  }

  private HWND allocate() {
    Consumer<TMessage> receiver =
        message -> handlers.getOrDefault(message.msg, this::defaultHandler).accept(message);
    if (SwingMainLoop.isDispatchThread()) {
      return Messages.allocateHWnd(receiver);
    }
    if (!MainThread.get().isLoop() || !(EventLoopThread.loop() instanceof SwingLoopQueries)) {
      throw new EThread(
          Names.refusal(
              "make",
              "a form's handle",
              "it is not the event dispatch thread, and that is not the main thread"));
    }
    return Messages.allocateMainThreadHWnd(receiver);
  }

  private void destroy() {
    HWND ending = handle;
    try {
      Messages.sendMessage(ending, Messages.WM_DESTROY, 0, 0);
    } catch (Throwable e) {
      Application.handleException(e); // The disposal must go on.
    } finally {
      Messages.deallocateHWnd(ending);
    }
  }

  private final class Link extends WindowTracker {
    Link(Component component) {
      super(component);
    }

    FormHandle owner() {
      return FormHandle.this;
    }

    @Override
    protected void disposed() {
      destroy();
    }

    @Override
    protected void recreated() {
      handle = allocate();
    }
  }
}
