package org.tthread.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tthread.kernel.Guard;

/** The table keeps up with the library. */
class LibraryTest {
  /** They take a function, and give no worker anything to run that the checks should follow. */
  private static final Set<String> NO_WORKERS =
      Set.of(
          "TThread.create",
          "TThread.removeQueuedEvents",
          "TThread.setOnTerminate",
          "Classes.setWakeMainThread",
          "MainLoop.post",
          "Application.setOnMessage",
          "Application.setOnException",
          "FormHandle.onMessage",
          "TTimer.setOnTimer",
          "Messages.allocateHWnd",
          "Messages.allocateMainThreadHWnd",
          "Messages.setTimer",
          "TSpinWait.spinUntil",
          "EAggregateException.handle",
          "Freezes.watch");

  /** They are named like a lock's methods, but are signals that any thread may give. */
  private static final Set<String> NO_LOCKS =
      Set.of(
          "TSynchroObject",
          "THandleObject",
          "TSemaphore",
          "TLightweightSemaphore",
          "TConditionVariable",
          "TConditionVariableCS",
          "TConditionVariableMutex",
          "Windows.releaseSemaphore",
          "Windows.releaseMutex",
          "TThread.closeOnTerminate",
          "Progress.closeOnCancel",
          "Snapshot.locks",
          "LockState");

  private static List<Class<?>> publicTypes() throws Exception {
    Path sources = Javac.ROOT.resolve("rtl/src/main/java");
    List<Class<?>> types = new ArrayList<>();
    for (Path file : Javac.sourcesIn(sources)) {
      String name =
          sources
              .relativize(file)
              .toString()
              .replace(File.separatorChar, '.')
              .replaceFirst("\\.java$", "");
      if (!name.contains(".internal.") && !name.endsWith("package-info")) {
        types.add(Class.forName(name, false, LibraryTest.class.getClassLoader()));
      }
    }
    types.removeIf(type -> !Modifier.isPublic(type.getModifiers()));
    return types;
  }

  private static boolean isListed(Class<?> type, Method method) throws ClassNotFoundException {
    for (Library.Row row : Library.TABLE) {
      if (row.fullType().startsWith("org.")
          && Class.forName(row.fullType()).isAssignableFrom(type)
          && List.of(row.methods().split(" ", -1)).contains(method.getName())) {
        return true;
      }
    }
    return false;
  }

  private static boolean isFunction(Class<?> parameter) {
    Class<?> type = parameter.isArray() ? parameter.getComponentType() : parameter;
    return type.isAnnotationPresent(FunctionalInterface.class);
  }

  @Test
  void everyLockAndEveryWayToStartWorkHasARow() throws Exception {
    List<String> missing = new ArrayList<>();
    int listed = 0;
    for (Class<?> type : publicTypes()) {
      for (Method method : type.getDeclaredMethods()) {
        String name = type.getSimpleName() + '.' + method.getName();
        boolean locks =
            (method
                        .getName()
                        .matches(
                            "(?i)(try)?(enter|leave|exit|acquire|release|(un)?lock|begin|end)([A-Z].*|)")
                    || method.getReturnType() == Guard.class)
                && !NO_LOCKS.contains(name)
                && !NO_LOCKS.contains(type.getSimpleName());
        boolean starts =
            Stream.of(method.getParameterTypes()).anyMatch(LibraryTest::isFunction)
                && !NO_WORKERS.contains(name);
        if (Modifier.isPublic(method.getModifiers()) && (locks || starts)) {
          if (isListed(type, method)) {
            listed++;
          } else {
            missing.add(name);
          }
        }
      }
    }
    assertThat(missing).as("add a row to Library.TABLE, or an exception here").isEmpty();
    assertThat(listed).isGreaterThan(50);
  }

  @Test
  void everyRowNamesMethodsThatExist() throws ClassNotFoundException {
    for (Library.Row row : Library.TABLE) {
      if (row.fullType().startsWith("org.")) {
        Class<?> type = Class.forName(row.fullType());
        assertThat(
                Stream.of(type.getMethods(), type.getDeclaredMethods())
                    .flatMap(Stream::of)
                    .map(Method::getName))
            .contains(row.methods().split(" ", -1));
      }
    }
  }
}
