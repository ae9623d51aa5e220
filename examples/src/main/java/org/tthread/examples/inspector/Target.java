package org.tthread.examples.inspector;

import java.io.Closeable;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.JMX;
import javax.management.MBeanServerConnection;
import javax.management.ObjectName;
import javax.management.ReflectionException;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXServiceURL;
import org.tthread.diagnostics.Freeze;
import org.tthread.diagnostics.Freezes;
import org.tthread.diagnostics.Inspector;
import org.tthread.diagnostics.InspectorMXBean;
import org.tthread.diagnostics.Snapshot;

/**
 * The inspected JVM. JMX answers on threads of its own, so a frozen main thread does not matter.
 * The message of each exception is one line for the user.
 */
final class Target implements AutoCloseable {
  private final ProcessHandle process;
  private final InspectorMXBean inspector;
  private final InspectorMXBean freezes;
  private final Closeable connection;

  private Target(
      ProcessHandle process,
      InspectorMXBean inspector,
      InspectorMXBean freezes,
      Closeable connection) {
    this.freezes = freezes;
    this.process = process;
    this.inspector = inspector;
    this.connection = connection;
  }

  static Target self() {
    return new Target(ProcessHandle.current(), new Inspector(), new Inspector(), () -> {});
  }

  static Target open(String text) throws IOException {
    if (!text.matches("0*[1-9][0-9]{0,8}")) {
      throw new IOException(
          "'" + text.replaceAll("\\p{Cc}", "?") + "' is not a process id; jps lists the JVMs");
    }
    long pid = Long.parseLong(text);
    ProcessHandle process =
        ProcessHandle.of(pid).orElseThrow(() -> new IOException("there is no process " + pid));
    if (process.equals(ProcessHandle.current())) {
      return self();
    }
    if (ModuleLayer.boot().findModule("jdk.attach").isEmpty()) {
      throw new IOException("this Java runtime lacks the module jdk.attach; use a JDK");
    }
    if (!Attach.isJvm(pid)) {
      throw new IOException("process " + pid + " is not among the JVMs that jps lists");
    }
    try {
      return connect(process);
    } catch (IOException | JMException | RuntimeException e) {
      throw failure(process, e);
    }
  }

  @SuppressWarnings("BanJNDI") // The address is not input: a JVM on this machine gave it by attach.
  private static Target connect(ProcessHandle process) throws IOException, JMException {
    JMXConnector connector =
        JMXConnectorFactory.connect(new JMXServiceURL(Attach.agentAddress(process.pid())));
    try {
      MBeanServerConnection server = connector.getMBeanServerConnection();
      InspectorMXBean inspector = inspectorOf(server);
      return new Target(
          process, inspector, knowsFreezes(server) ? inspector : outsider(server), connector);
    } catch (IOException | JMException | RuntimeException e) {
      closeQuietly(connector);
      throw e;
    }
  }

  /** The library's first release could not tell of freezes. */
  private static boolean knowsFreezes(MBeanServerConnection server)
      throws IOException, JMException {
    ObjectName name = new ObjectName(Inspector.OBJECT_NAME);
    return server.isRegistered(name)
        && Stream.of(server.getMBeanInfo(name).getAttributes())
            .anyMatch(attribute -> attribute.getName().equals("Freeze"));
  }

  private static InspectorMXBean outsider(MBeanServerConnection server) throws IOException {
    return new Outsider(ManagementFactory.getPlatformMXBean(server, ThreadMXBean.class));
  }

  private static InspectorMXBean inspectorOf(MBeanServerConnection server)
      throws IOException, JMException {
    ObjectName name = new ObjectName(Inspector.OBJECT_NAME);
    try {
      if (!server.isRegistered(name)) {
        server.createMBean(Inspector.class.getName(), name);
      }
    } catch (InstanceAlreadyExistsException e) {
      // Another inspector came first.
    } catch (ReflectionException e) {
      return outsider(server);
    }
    return JMX.newMXBeanProxy(server, name, InspectorMXBean.class);
  }

  /** Stands in for the inspector of a JVM that does not have the library. */
  private record Outsider(ThreadMXBean jvm) implements InspectorMXBean {
    @Override
    public Snapshot getSnapshot() {
      return Inspector.snapshot(jvm);
    }

    @Override
    public String getReport() {
      return getSnapshot().report();
    }

    @Override
    public String getFreeze() {
      return Freezes.examine(jvm).map(Freeze::report).orElse("");
    }
  }

  ProcessHandle process() {
    return process;
  }

  Snapshot snapshot() throws IOException {
    return ask(inspector::getSnapshot);
  }

  /** Returns why the main thread is frozen, or an empty string. */
  String freeze() throws IOException {
    return ask(freezes::getFreeze);
  }

  private <T> T ask(Supplier<T> question) throws IOException {
    try {
      return question.get();
    } catch (UndeclaredThrowableException e) { // How the proxy reports a lost connection.
      throw failure(process, e.getUndeclaredThrowable());
    } catch (RuntimeException e) {
      throw failure(process, e);
    }
  }

  @Override
  public void close() {
    closeQuietly(connection);
  }

  private static void closeQuietly(Closeable connection) {
    try {
      connection.close();
    } catch (IOException e) {
      // The other end has gone already.
    }
  }

  private static IOException failure(ProcessHandle process, Throwable cause) {
    String subject = "process " + process.pid();
    if (!process.isAlive()) {
      return new IOException(subject + " has ended", cause);
    }

    String reason = cause.getMessage() == null ? cause.toString() : cause.getMessage();
    return new IOException(
        "cannot inspect " + subject + ": " + reason.replaceAll("[\\s\\p{Cc}]+", " "), cause);
  }
}
