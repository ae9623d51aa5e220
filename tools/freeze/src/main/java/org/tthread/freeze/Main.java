package org.tthread.freeze;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Names;

/**
 * The command. Its status is 0 if it has answered, 1 if it could not, and 2 for wrong arguments.
 */
public final class Main {
  private static final String USAGE =
      """
      Usage: java -jar tthread-freeze.jar                  list the JVMs that can be examined
             java -jar tthread-freeze.jar PID              explain a running JVM
             java -jar tthread-freeze.jar FILE             explain a saved thread dump; - reads standard input
             java -jar tthread-freeze.jar watch PID        explain each freeze, until that JVM ends
             java -jar tthread-freeze.jar inspector PID    show its threads and locks live, in a window
             java -javaagent:tthread-freeze.jar[=dir=FOLDER,limit=MS,swing] ...
                                                           watch a program, and save a file for each freeze
      If a report names a library's method as the program's, name the program's packages:
             java -Dtthread.freeze.packages=com.example,org.example ...""";

  private Main() {}

  public static void main(String[] arguments) {
    Log.writeOnlyTo(System.err);
    List<String> words = List.of(arguments);
    boolean takesPid = !words.isEmpty() && words.get(0).matches("watch|inspector");
    try {
      if (words.contains("--help") || words.contains("-h")) {
        print(USAGE);
      } else if (words.isEmpty()) {
        list();
      } else if (words.size() != (takesPid ? 2 : 1) || words.get(0).startsWith("--")) {
        fail(2, "wrong arguments\n" + USAGE);
      } else if (words.get(0).equals("watch")) {
        watch(words.get(1));
      } else if (takesPid) {
        inspector(words.get(1));
      } else if (words.get(0).matches("\\d+")) {
        explainJvm(words.get(0));
      } else {
        explainFile(words.get(0));
      }
    } catch (IOException e) {
      fail(1, String.valueOf(e.getMessage()));
    }
  }

  private static void list() throws IOException {
    Target.checkAttach();
    List<String> jvms = Attach.list();
    print(jvms.isEmpty() ? "This user runs no other JVM. See --help." : String.join("\n", jvms));
  }

  private static void explainJvm(String pid) throws IOException {
    try (Target target = Target.open(pid)) {
      print(target.explanation());
    }
  }

  private static void watch(String pid) throws IOException {
    try (Target target = Target.open(pid)) {
      print("Watching process " + pid + ". Press Ctrl+C to stop.");
      print("From outside, a main thread that is never idle looks frozen even if it answers.");
      target.watch(
          report -> print("\n%tT %s".formatted(LocalTime.now(ZoneId.systemDefault()), report)));
      print("\nProcess " + pid + " has ended.");
    }
  }

  private static void inspector(String pid) throws IOException {
    if (!Commands.hasDisplay()) {
      throw new IOException("there is no display; without 'inspector', the answer comes as text");
    }
    Commands.inspector(pid);
  }

  private static void explainFile(String name) throws IOException {
    boolean piped = name.equals("-");
    String subject = "cannot explain " + (piped ? "standard input" : Names.quote(name)) + ": ";
    try {
      print(SavedDumps.explain(piped ? DumpFile.read(System.in) : DumpFile.read(Path.of(name))));
    } catch (IOException | InvalidPathException e) {
      throw new IOException(subject + e.getMessage(), e);
    } catch (OutOfMemoryError e) {
      throw new IOException(subject + "it needs a larger heap, such as java -Xmx2g -jar ...", e);
    }
  }

  private static void print(String text) {
    System.out.println(Names.harmless(text));
  }

  private static void fail(int status, String reason) {
    System.err.println("tthread-freeze: " + Names.harmless(reason));
    System.exit(status);
  }
}
