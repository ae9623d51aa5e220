package org.tthread.classes;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import org.tthread.internal.EventObject;
import org.tthread.kernel.CriticalSection;

/**
 * Makes the synchronize protocol's singletons as good as new. Runs must start alike to be replayed,
 * and Lincheck restores only some of what is reachable from static fields.
 */
public final class SharedState {
  private SharedState() {}

  public static void reset() {
    copy(new CriticalSection(), Classes.ThreadLock);
    copy(new EventObject(true, false), CallServer.PENDING);
    copy(new CallList(CallServer.PENDING), Classes.SyncList);
    MainThread.setNone();
  }

  private static <T> void copy(T from, T to) {
    try {
      for (Class<?> type = to.getClass();
          type.getName().startsWith("org.tthread.");
          type = type.getSuperclass()) {
        for (Field field : type.getDeclaredFields()) {
          if (!Modifier.isStatic(field.getModifiers())) {
            field.setAccessible(true);
            field.set(to, field.get(from));
          }
        }
      }
    } catch (IllegalAccessException e) {
      throw new LinkageError("Cannot reset " + to.getClass(), e);
    }
  }
}
