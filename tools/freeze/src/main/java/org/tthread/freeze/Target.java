package org.tthread.freeze;

import java.io.Closeable;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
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
import org.jspecify.annotations.Nullable;
import org.tthread.diagnostics.Inspector;
import org.tthread.diagnostics.InspectorMXBean;
import org.tthread.diagnostics.Snapshot;
import org.tthread.internal.support.Names;

/**
 * The inspected JVM. JMX answers on threads of its own, so a frozen main thread does not matter.
 * The message of each exception is one line for the user.
 */
final class Target implements AutoCloseable {
  /** Spelt so that relocating this tool leaves it alone: it names a class of the other JVM's. */
  private static final String INSPECTOR_CLASS =
      String.join(".", "org", "tthread.diagnostics.Inspector");

  private final ProcessHandle process;
  private final RemoteJvm outside;
  private final Closeable connection;

  /** The JVM's own copy of the library, if it has one. Only that sees the library's waits. */
  private final @Nullable InspectorMXBean inside;

  private final boolean knowsFreezes;

  private Target(ProcessHandle process, MBeanServerConnection server, Closeable connection)
      throws IOException, JMException {
    this.process = process;
    this.connection = connection;
    outside = new RemoteJvm(server);
    inside = process.equals(ProcessHandle.current()) ? new Inspector() : inspectorOf(server);
    knowsFreezes = inside instanceof Inspector || knowsFreezes(server);
  }

  static Target open(String text) throws IOException {
    if (!text.matches("0*[1-9][0-9]{0,8}")) {
      throw new IOException(
          "'" + text.replaceAll("\\p{Cc}", "?") + "' is not a process id; jps lists the JVMs");
    }
    long pid = Long.parseLong(text);
    ProcessHandle process =
        ProcessHandle.of(pid).orElseThrow(() -> new IOException("there is no process " + pid));
    boolean isSelf = process.equals(ProcessHandle.current());
    if (!isSelf) {
      checkAttach();
      if (!Attach.isJvm(pid)) {
        throw new IOException("process " + pid + " is not among the JVMs that jps lists");
      }
    }
    try {
      return isSelf
          ? new Target(process, ManagementFactory.getPlatformMBeanServer(), () -> {})
          : connect(process);
    } catch (IOException | JMException | RuntimeException e) {
      throw failure(process, e);
    }
  }

  static void checkAttach() throws IOException {
    if (ModuleLayer.boot().findModule("jdk.attach").isEmpty()) {
      throw new IOException("this Java runtime lacks the module jdk.attach; use a JDK");
    }
  }

  @SuppressWarnings("BanJNDI") // The address is not input: a JVM on this machine gave it by attach.
  private static Target connect(ProcessHandle process) throws IOException, JMException {
    JMXConnector connector =
        JMXConnectorFactory.connect(new JMXServiceURL(Attach.agentAddress(process.pid())));
    try {
      return new Target(process, connector.getMBeanServerConnection(), connector);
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

  private static @Nullable InspectorMXBean inspectorOf(MBeanServerConnection server)
      throws IOException, JMException {
    ObjectName name = new ObjectName(Inspector.OBJECT_NAME);
    try {
      if (!server.isRegistered(name)) {
        server.createMBean(INSPECTOR_CLASS, name);
      }
    } catch (InstanceAlreadyExistsException e) {
      // Another inspector came first.
    } catch (ReflectionException e) {
      return null;
    }
    return JMX.newMXBeanProxy(server, name, InspectorMXBean.class);
  }

  ProcessHandle process() {
    return process;
  }

  Snapshot snapshot() throws IOException {
    return ask(inside != null ? inside::getSnapshot : outside::snapshot);
  }

  /** Returns why the main thread is frozen, or an empty string. */
  String freeze() throws IOException {
    return Names.harmless(
        ask(inside != null && knowsFreezes ? inside::getFreeze : outside::freeze));
  }

  /** Returns why the main thread is frozen, or that it is idle. */
  String explanation() throws IOException {
    String freeze = freeze();
    return freeze.isEmpty() ? ask(outside::idle) : freeze;
  }

  /** Passes on a report of each freeze, until the JVM ends. */
  void watch(Consumer<String> out) throws IOException {
    try {
      ask(
          () -> {
            while (process.isAlive()) {
              outside.watchOnce(out);
            }
            return true;
          });
    } catch (IOException e) {
      // An ending JVM drops its connections while it is still alive.
      if (process.onExit().completeOnTimeout(process, 5, TimeUnit.SECONDS).join().isAlive()) {
        throw e;
      }
    }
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
