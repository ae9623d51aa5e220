package org.tthread.examples;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.tthread.examples.checksums.Checksums;
import org.tthread.examples.deadlock.Deadlock;
import org.tthread.examples.producer.Producer;
import org.tthread.examples.runner.RunnerWindow;
import org.tthread.examples.sort.SortWindow;

/** Runs the example that the first argument names. */
public final class Examples {
  /** The first is the default. */
  private static final List<Example> EXAMPLES =
      List.of(
          new Example(
              "checksums",
              List.of("[FOLDER]"),
              "Hash every file under a folder, and find the duplicates",
              Checksums::main),
          new Example(
              "waiting",
              List.of(),
              "Run a slow job in the three ways that keep a window alive",
              arguments -> Waiting.run()),
          new Example(
              "checks",
              List.of(),
              "Catch a worker that changes a label, as a test would",
              arguments -> WrongWorker.run()),
          new Example(
              "sort",
              List.of(),
              "Watch three threads sort, drawing through synchronize",
              arguments -> SortWindow.run()),
          new Example(
              "runner",
              List.of("[COMMAND...]"),
              "Show a program's output in a form with a timer; closing kills it",
              RunnerWindow::run),
          new Example(
              "producer",
              List.of(),
              "Run a console producer and consumer with checkSynchronize",
              arguments -> Producer.run()),
          new Example(
              "deadlock",
              List.of(),
              "Provoke three freezes, recover and explain them",
              arguments -> Deadlock.run()),
          new Example(
              "locks",
              List.of("PID"),
              "Explain another JVM's freeze; list its locks, threads and calls",
              Inspect::print),
          new Example(
              "inspector",
              List.of("[PID]"),
              "Show them live in a window; without PID, its own",
              Inspect::watch));

  /** A parameter in brackets is optional, and one with dots takes the rest. */
  private record Example(
      String name, List<String> parameters, String summary, Consumer<String[]> main) {
    String usage() {
      return (name + " " + String.join(" ", parameters)).strip();
    }

    void run(String... arguments) {
      long required = parameters.stream().filter(parameter -> !parameter.startsWith("[")).count();
      boolean takesRest = usage().contains("...");
      if (arguments.length < required || (arguments.length > parameters.size() && !takesRest)) {
        refuse("wrong number of arguments, expected: " + usage());
      } else {
        main.accept(arguments);
      }
    }
  }

  private Examples() {}

  public static void main(String[] arguments) {
    if (arguments.length == 0) {
      EXAMPLES.get(0).run();
    } else if (List.of(arguments).contains("--help") || arguments[0].equals("-h")) {
      printHelp();
    } else {
      EXAMPLES.stream()
          .filter(example -> example.name().equals(arguments[0]))
          .findFirst()
          .ifPresentOrElse(
              example -> example.run(Arrays.copyOfRange(arguments, 1, arguments.length)),
              () -> refuse("there is no example '" + arguments[0] + "'; --help lists them"));
    }
  }

  private static void printHelp() {
    System.out.printf("Usage: java -jar tthread-examples.jar [EXAMPLE [ARGUMENTS]]%n%n");
    for (Example example : EXAMPLES) {
      System.out.printf("  %-20s %s%n", example.usage(), example.summary());
    }
    System.out.printf("%nWith no arguments, checksums runs on the current folder.%n");
    System.out.println(
        "To use the console despite a display: java -Djava.awt.headless=true -jar ...");
  }

  private static void refuse(String reason) {
    System.err.println("tthread-examples: " + reason);
    System.exit(2);
  }
}
