package org.tthread.diagnostics;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import javax.management.InstanceAlreadyExistsException;
import javax.management.InstanceNotFoundException;
import javax.management.JMException;
import javax.management.ObjectName;

/**
 * Lists the locks, the threads and the pending calls, also while the main thread is frozen. Not in
 * Delphi; the Windows debugger has {@code !locks}.
 *
 * <p>The MXBean is registered on request, because starting JMX would slow every program's start. A
 * JMX client can also create it, by this class's name, in any JVM that has the library on its class
 * path or module path.
 */
public final class Inspector implements InspectorMXBean {
  /** The name of the MXBean. */
  public static final String OBJECT_NAME = "org.tthread:type=Inspector";

  /** For JMX. Programs use the static methods. */
  public Inspector() {}

  /**
   * Reads the current state. It stops all threads for as long as a thread dump takes.
   *
   * @return the snapshot
   */
  public static Snapshot snapshot() {
    return Snapshots.take();
  }

  /**
   * Reads the threads of any JVM, whether or not it has this library, and finds its deadlocks.
   *
   * @param jvm its threads, as from {@link ManagementFactory#newPlatformMXBeanProxy}
   * @return a snapshot with no locks and no calls
   */
  public static Snapshot snapshot(ThreadMXBean jvm) {
    return Snapshots.take(jvm);
  }

  /**
   * Reads the current state, as text.
   *
   * @return the {@link Snapshot#report} of a new snapshot
   */
  public static String report() {
    return snapshot().report();
  }

  /**
   * Registers the MXBean with the platform's server, unless it is there. This opens no port.
   *
   * @throws IllegalStateException if the server refuses
   */
  public static void register() {
    try {
      ManagementFactory.getPlatformMBeanServer()
          .registerMBean(new Inspector(), new ObjectName(OBJECT_NAME));
    } catch (InstanceAlreadyExistsException e) {
      // As asked.
    } catch (JMException e) {
      throw new IllegalStateException("Could not register " + OBJECT_NAME, e);
    }
  }

  /**
   * Removes the MXBean, if it is there, so that the library's class loader can be collected.
   *
   * @throws IllegalStateException if the server refuses
   */
  public static void unregister() {
    try {
      ManagementFactory.getPlatformMBeanServer().unregisterMBean(new ObjectName(OBJECT_NAME));
    } catch (InstanceNotFoundException e) {
      // As asked.
    } catch (JMException e) {
      throw new IllegalStateException("Could not unregister " + OBJECT_NAME, e);
    }
  }

  @Override
  public Snapshot getSnapshot() {
    return snapshot();
  }

  @Override
  public String getReport() {
    return report();
  }

  @Override
  public String getFreeze() {
    return Freezes.examine().map(Freeze::report).orElse("");
  }
}
