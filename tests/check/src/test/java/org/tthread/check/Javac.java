package org.tthread.check;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** Compiles in this JVM, where the checker is on the class path. */
final class Javac {
  static final Path ROOT = Path.of("../..");

  private Javac() {}

  /** Returns each message that is the checker's or an error, as {@code File.java:line: text}. */
  static List<String> messages(List<Path> files, Consumer<JavacTask> setUp, String... options)
      throws IOException {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    DiagnosticCollector<JavaFileObject> collector = new DiagnosticCollector<>();
    List<String> all =
        new ArrayList<>(
            List.of(
                "-proc:none", "-Xmaxwarns", "10000", "-cp", System.getProperty("java.class.path")));
    all.addAll(List.of(options));
    try (StandardJavaFileManager manager = compiler.getStandardFileManager(null, null, UTF_8)) {
      JavacTask task =
          (JavacTask)
              compiler.getTask(
                  null, manager, collector, all, null, manager.getJavaFileObjectsFromPaths(files));
      setUp.accept(task);
      task.analyze();
    }
    return collector.getDiagnostics().stream()
        .filter(
            each ->
                each.getKind() == Diagnostic.Kind.ERROR
                    || each.getMessage(Locale.ROOT).startsWith("[tthread"))
        .map(
            each ->
                Path.of(each.getSource().getName()).getFileName()
                    + ":"
                    + each.getLineNumber()
                    + ": "
                    + each.getMessage(Locale.ROOT))
        .toList();
  }

  static List<String> messages(List<Path> files, String... options) throws IOException {
    return messages(files, task -> {}, options);
  }

  static List<Path> sourcesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(file -> file.toString().endsWith(".java") && !file.endsWith("module-info.java"))
          .sorted()
          .toList();
    }
  }
}
