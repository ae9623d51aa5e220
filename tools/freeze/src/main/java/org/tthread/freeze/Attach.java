package org.tthread.freeze;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.tools.attach.AttachNotSupportedException;
import com.sun.tools.attach.VirtualMachine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The attach API, in a class of its own because a runtime may lack the module. */
final class Attach {
  private Attach() {}

  /** Attaching sends SIGQUIT, which kills a process that is not a JVM, so ask this first. */
  static boolean isJvm(long pid) {
    String id = Long.toString(pid);
    return VirtualMachine.list().stream().anyMatch(jvm -> jvm.id().equals(id)) && mayRunJava(id);
  }

  /** Gives a line to each other JVM: its process id, and what it runs. */
  static List<String> list() {
    return VirtualMachine.list().stream()
        .filter(
            jvm ->
                !jvm.id().equals(Long.toString(ProcessHandle.current().pid()))
                    && mayRunJava(jvm.id()))
        .map(jvm -> "%-8s %.100s".formatted(jvm.id(), jvm.displayName().replaceAll("\\s", " ")))
        .toList();
  }

  /** The list is made of files that a killed JVM leaves behind, and its PID can be reused. */
  private static boolean mayRunJava(String pid) {
    if (!Files.exists(Path.of("/proc/self/maps"))) {
      return true;
    }
    try {
      return Files.readString(Path.of("/proc", pid, "maps"), ISO_8859_1).contains("/libjvm.so");
    } catch (IOException e) {
      return false;
    }
  }

  /** Returns the address of the JVM's local JMX agent, which is started if need be. */
  static String agentAddress(long pid) throws IOException {
    try {
      VirtualMachine jvm = VirtualMachine.attach(Long.toString(pid));
      try {
        return jvm.startLocalManagementAgent();
      } finally {
        jvm.detach();
      }
    } catch (AttachNotSupportedException e) {
      throw new IOException(e.getMessage(), e);
    }
  }
}
