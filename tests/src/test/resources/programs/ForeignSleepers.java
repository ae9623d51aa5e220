import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import org.tthread.threading.TTask;
import org.tthread.threading.TThreadPool;

/** Ends once a task has run behind twenty that sleep in libc. Run from source, on Java 22 or later. */
public class ForeignSleepers {
  public static void main(String[] arguments) {
    Linker linker = Linker.nativeLinker();
    MethodHandle sleep =
        linker.downcallHandle(
            linker.defaultLookup().find("sleep").orElseThrow(),
            FunctionDescriptor.of(ValueLayout.JAVA_INT, ValueLayout.JAVA_INT));
    TThreadPool pool = new TThreadPool();
    pool.setMinWorkerThreads(1);
    for (int i = 0; i < 20; i++) {
      pool.queueWorkItem(
          () -> {
            try {
              sleep.invoke(600);
            } catch (Throwable e) {
              Runtime.getRuntime().halt(1);
            }
          });
    }
    TTask.run(() -> {}, pool).waitFor();
  }
}
