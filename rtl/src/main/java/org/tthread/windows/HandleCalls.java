package org.tthread.windows;

import static java.util.Objects.requireNonNull;
import static org.tthread.windows.LastError.failWithNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.StackReserve;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.ExitEvent;
import org.tthread.internal.waiting.Handles;
import org.tthread.internal.waiting.MultipleWait;
import org.tthread.internal.waiting.NamedObjects;
import org.tthread.internal.waiting.ProcessExitEvent;
import org.tthread.internal.waiting.WaitObject;
import org.tthread.kernel.Waitable;

/** The calls of {@link Windows} that take or make handles, with Win32's checks. */
final class HandleCalls {
  private HandleCalls() {}

  static @Nullable Waitable create(@Nullable String name, WaitObject fresh) {
    NamedObjects.Opened opened = NamedObjects.open(name, fresh);
    WaitObject object = opened.object();
    if (object == null) {
      return failWithNull(Windows.ERROR_INVALID_HANDLE);
    }
    LastError.set(opened.existed() ? Windows.ERROR_ALREADY_EXISTS : Windows.ERROR_SUCCESS);
    return new Waitable(object) {};
  }

  /** Returns the object behind a handle that may be signalled, or null with the error set. */
  static <T extends WaitObject> @Nullable T resolve(@Nullable Waitable handle, Class<T> kind) {
    WaitObject object = Handles.find(handle);
    if (object == null || object.isPermanent() || !kind.isInstance(object)) {
      return failWithNull(Windows.ERROR_INVALID_HANDLE);
    }
    return kind.cast(object);
  }

  static boolean onEvent(@Nullable Waitable handle, Consumer<EventObject> action) {
    StackReserve.reserve();
    EventObject event = resolve(handle, EventObject.class);
    if (event != null) {
      action.accept(event);
    }
    return event != null;
  }

  static boolean close(@Nullable Waitable handle) {
    WaitObject object = Handles.find(handle);
    boolean closable = object instanceof ExitEvent || (object != null && !object.isPermanent());
    return (closable && Handles.close(requireNonNull(handle)))
        || LastError.fail(Windows.ERROR_INVALID_HANDLE, false);
  }

  static OptionalInt exitCode(@Nullable Waitable handle, boolean ofProcess) {
    if (Handles.find(handle) instanceof ExitEvent end
        && end instanceof ProcessExitEvent == ofProcess) {
      return OptionalInt.of(
          end.poll() == WaitObject.TIMEOUT ? Windows.STILL_ACTIVE : end.exitCode());
    }
    return LastError.fail(Windows.ERROR_INVALID_HANDLE, OptionalInt.empty());
  }

  /** Returns the objects of a wait list, or null with the error set. */
  static @Nullable List<WaitObject> resolveAll(
      @Nullable Waitable @Nullable [] handles, boolean all, int least, int most) {
    int count = handles == null ? 0 : handles.length;
    if (count < least || count > most) {
      return failWithNull(Windows.ERROR_INVALID_PARAMETER);
    }
    List<WaitObject> objects = new ArrayList<>();
    for (int i = 0; handles != null && i < count; i++) {
      WaitObject object = Handles.find(handles[i]);
      if (object == null) {
        return failWithNull(Windows.ERROR_INVALID_HANDLE);
      }
      objects.add(object);
    }
    return handles == null || MultipleWait.isValid(Arrays.asList(handles), all)
        ? objects
        : failWithNull(Windows.ERROR_INVALID_PARAMETER);
  }
}
