package org.tthread.windows;

import static org.tthread.windows.LastError.failWithNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Headroom;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.Handles;
import org.tthread.internal.waiting.Namespace;
import org.tthread.internal.waiting.WaitGroup;
import org.tthread.internal.waiting.WaitObject;
import org.tthread.kernel.Waitable;

/** The calls of {@link Windows} that take or make handles, with Win32's checks. */
final class HandleCalls {
  private HandleCalls() {}

  static @Nullable Waitable create(@Nullable String name, WaitObject fresh) {
    Namespace.Opened opened = Namespace.open(name, fresh);
    WaitObject object = opened.object();
    if (object == null) {
      return failWithNull(Windows.ERROR_INVALID_HANDLE);
    }
    LastError.set(opened.existed() ? Windows.ERROR_ALREADY_EXISTS : Windows.ERROR_SUCCESS);
    return new Waitable(object) {};
  }

  /**
   * Returns the object behind a handle that may be signalled or closed, or null with the error set.
   */
  static <T extends WaitObject> @Nullable T resolve(@Nullable Waitable handle, Class<T> kind) {
    WaitObject object = Handles.find(handle);
    if (object == null || object.isPermanent() || !kind.isInstance(object)) {
      return failWithNull(Windows.ERROR_INVALID_HANDLE);
    }
    return kind.cast(object);
  }

  static boolean onEvent(@Nullable Waitable handle, Consumer<EventObject> action) {
    Headroom.reserve();
    EventObject event = resolve(handle, EventObject.class);
    if (event != null) {
      action.accept(event);
    }
    return event != null;
  }

  /** Returns the objects of a wait list, or null with the error set. */
  static @Nullable List<WaitObject> resolveAll(
      @Nullable Waitable @Nullable [] handles, int least, int most) {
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
    return WaitGroup.areDistinct(objects) ? objects : failWithNull(Windows.ERROR_INVALID_PARAMETER);
  }
}
