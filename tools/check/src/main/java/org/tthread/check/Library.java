package org.tthread.check;

import static org.tthread.check.Role.ASYNC;
import static org.tthread.check.Role.ENTER;
import static org.tthread.check.Role.GUARD;
import static org.tthread.check.Role.INVOKE_AND_WAIT;
import static org.tthread.check.Role.INVOKE_LATER;
import static org.tthread.check.Role.JOIN;
import static org.tthread.check.Role.LEAVE;
import static org.tthread.check.Role.QUEUE;
import static org.tthread.check.Role.SLEEP;
import static org.tthread.check.Role.SYNCHRONIZE;
import static org.tthread.check.Role.THREAD_TEST;
import static org.tthread.check.Role.TRY;
import static org.tthread.check.Role.UNSTARTED_WORKER;
import static org.tthread.check.Role.WAIT_TO_ENTER;
import static org.tthread.check.Role.WORKER;
import static org.tthread.check.Role.WORKER_BODY;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/** The one table of what the methods of this library, and of the JDK, do. */
final class Library {
  static final String THREAD = "org.tthread.classes.TThread";

  /**
   * Some methods of a type and its subtypes. The type is one of ours if it does not begin with
   * {@code java}.
   */
  record Row(String type, Role role, String methods) {
    String fullType() {
      return type.startsWith("java") ? type : "org.tthread." + type;
    }
  }

  static final List<Row> TABLE =
      List.of(
          new Row("kernel.CriticalSection", ENTER, "enter enterInterruptibly"),
          new Row("kernel.CriticalSection", TRY, "tryEnter tryEnterInterruptibly"),
          new Row("kernel.CriticalSection", LEAVE, "leave"),
          new Row("kernel.CriticalSection", GUARD, "guard"),
          new Row("kernel.CriticalSection", Role.RUNS_LOCKED, "runLocked getLocked"),
          new Row("kernel.MutexLock", ENTER, "enter"),
          new Row("kernel.MutexLock", TRY, "tryEnter"),
          new Row("kernel.MutexLock", LEAVE, "leave"),
          new Row("syncobjs.TCriticalSection", ENTER, "enter acquire"),
          new Row("syncobjs.TCriticalSection", TRY, "tryEnter"),
          new Row("syncobjs.TCriticalSection", WAIT_TO_ENTER, "waitFor"),
          new Row("syncobjs.TCriticalSection", LEAVE, "leave release"),
          new Row("syncobjs.TCriticalSection", GUARD, "guard"),
          new Row("syncobjs.TCriticalSection", Role.RUNS_LOCKED, "runLocked getLocked"),
          new Row("syncobjs.TMutex", ENTER, "acquire"),
          new Row("syncobjs.TMutex", WAIT_TO_ENTER, "waitFor"),
          new Row("syncobjs.TMutex", LEAVE, "release"),
          new Row("syncobjs.TSpinLock", ENTER, "enter"),
          new Row("syncobjs.TSpinLock", TRY, "tryEnter"),
          new Row("syncobjs.TSpinLock", LEAVE, "exit"),
          new Row("syncobjs.TMonitor", ENTER, "enter"),
          new Row("syncobjs.TMonitor", TRY, "tryEnter"),
          new Row("syncobjs.TMonitor", LEAVE, "exit"),
          new Row("syncobjs.TLightweightMREW", ENTER, "beginRead beginWrite"),
          new Row("syncobjs.TLightweightMREW", TRY, "tryBeginRead tryBeginWrite"),
          new Row("syncobjs.TLightweightMREW", LEAVE, "endRead endWrite"),
          new Row("sysutils.IReadWriteSync", ENTER, "beginRead beginWrite"),
          new Row("sysutils.IReadWriteSync", LEAVE, "endRead endWrite"),
          new Row("sysutils.TMREWSync", TRY, "tryBeginRead tryBeginWrite"),
          new Row("sysutils.TMREWSync", GUARD, "readGuard writeGuard"),
          new Row("classes.TThreadList", ENTER, "lockList"),
          new Row("classes.TThreadList", LEAVE, "unlockList"),
          new Row("windows.Windows", ENTER, "enterCriticalSection"),
          new Row("windows.Windows", TRY, "tryEnterCriticalSection"),
          new Row("windows.Windows", LEAVE, "leaveCriticalSection"),
          new Row("classes.TThread", WORKER_BODY, "execute"),
          new Row("classes.TThread", UNSTARTED_WORKER, "createAnonymousThread"),
          new Row("classes.TThread", SYNCHRONIZE, "synchronize staticSynchronize synchronizeGet"),
          new Row("classes.TThread", QUEUE, "queue forceQueue queueLatest trySynchronize"),
          new Row("classes.TThread", SLEEP, "sleep sleepUnlessTerminated"),
          new Row("classes.TThread", JOIN, "waitFor"),
          new Row("classes.Classes", WORKER, "beginThread"),
          new Row("classes.Classes", THREAD_TEST, "isMainThread getMainThreadID"),
          new Row("forms.Application", QUEUE, "queueAsyncCall"),
          new Row("forms.Progress", WORKER, "run"),
          new Row("threading.TTask", WORKER, "run future"),
          new Row("threading.TTask", UNSTARTED_WORKER, "create"),
          new Row("threading.TParallel", WORKER, "forRange forRangeLong join"),
          new Row(
              "threading.TThreadPool",
              WORKER,
              "queueWorkItem setOnThreadStart setOnThreadTerminate"),
          new Row("threading.ITask", JOIN, "waitFor"),
          new Row("java.lang.Thread", WORKER, "<init> startVirtualThread"),
          new Row("java.lang.Thread", WORKER_BODY, "run"),
          new Row("java.lang.Thread", SLEEP, "sleep"),
          new Row("java.lang.Thread.Builder", WORKER, "start unstarted"),
          new Row("java.util.TimerTask", WORKER_BODY, "run"),
          new Row("java.util.concurrent.TimeUnit", SLEEP, "sleep"),
          new Row(
              "java.util.concurrent.ExecutorService",
              WORKER,
              "execute submit schedule scheduleAtFixedRate scheduleWithFixedDelay"),
          new Row(
              "java.util.concurrent.CompletionStage",
              ASYNC,
              "runAsync supplyAsync thenRunAsync thenAcceptAsync thenApplyAsync thenComposeAsync whenCompleteAsync handleAsync"),
          new Row("java.awt.EventQueue", INVOKE_LATER, "invokeLater"),
          new Row("java.awt.EventQueue", INVOKE_AND_WAIT, "invokeAndWait"),
          new Row("java.awt.EventQueue", THREAD_TEST, "isDispatchThread"),
          new Row("javax.swing.SwingUtilities", INVOKE_LATER, "invokeLater"),
          new Row("javax.swing.SwingUtilities", INVOKE_AND_WAIT, "invokeAndWait"),
          new Row("javax.swing.SwingUtilities", THREAD_TEST, "isEventDispatchThread"),
          new Row("javax.swing.SwingWorker", WORKER_BODY, "doInBackground"));

  private final Map<String, List<Row>> byMethod = new HashMap<>();
  private final Map<Element, Set<String>> supertypes = new HashMap<>();

  Library() {
    for (Row row : TABLE) {
      for (String method : row.methods().split(" ", -1)) {
        byMethod.computeIfAbsent(method, key -> new ArrayList<>()).add(row);
      }
    }
  }

  /** The type is asked for only if the name is in the table, which few are. */
  Role roleOf(ExecutableElement method, Supplier<@Nullable Element> type) {
    for (Row row : byMethod.getOrDefault(method.getSimpleName().toString(), List.of())) {
      if (is(type.get(), row.fullType())) {
        // TMonitor.enter with a timeout.
        boolean timed = row.role() == ENTER && method.getParameters().size() == 2;
        return timed ? TRY : row.role();
      }
    }
    return Role.NONE;
  }

  /** Whether objects of this type are locks of ours. */
  boolean isLock(@Nullable Element type) {
    return TABLE.stream().anyMatch(row -> row.role() == LEAVE && is(type, row.fullType()));
  }

  /** Whether the element is a type with this name, or a subtype of it. */
  boolean is(@Nullable Element type, String name) {
    return type instanceof TypeElement declared && supertypesOf(declared).contains(name);
  }

  private Set<String> supertypesOf(TypeElement type) {
    Set<String> names = supertypes.get(type);
    if (names == null) {
      names = new HashSet<>(Set.of(type.getQualifiedName().toString()));
      supertypes.put(type, names); // First, since a faulty program may inherit in a ring.
      List<TypeMirror> parents = new ArrayList<>(type.getInterfaces());
      parents.add(type.getSuperclass());
      for (TypeMirror parent : parents) {
        if (parent instanceof DeclaredType declared
            && declared.asElement() instanceof TypeElement element) {
          names.addAll(supertypesOf(element));
        }
      }
    }
    return names;
  }

  /** Whether a member was declared in a package whose name begins so. */
  static boolean isFrom(Element member, String prefix) {
    return member.getEnclosingElement() instanceof TypeElement owner
        && owner.getQualifiedName().toString().startsWith(prefix);
  }
}
