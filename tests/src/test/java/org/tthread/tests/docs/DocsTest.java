package org.tthread.tests.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.reflect.Member;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tthread.diagnostics.Checks;
import org.tthread.forms.Application;
import org.tthread.tests.support.Jvm;
import org.tthread.tests.support.Library;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Main;

/**
 * Compiles and runs each Java block of the README and the docs, as the body of a method. A block
 * must print exactly what its "prints:" comments say.
 */
class DocsTest {
  private static final Set<String> PACKAGES = Library.exportedPackages();
  private static final List<String> OTHER_IMPORTS =
      List.of(
          "java.nio.channels",
          "java.nio.file",
          "java.util",
          "java.util.concurrent",
          "java.util.concurrent.atomic",
          "javax.swing",
          "static org.tthread.windows.Messages",
          "static org.tthread.windows.Windows");
  private static final List<String> OTHER_PACKAGES_IN_TABLES =
      List.of(
          "com.google.common.base",
          "com.google.common.eventbus",
          "java.lang",
          "java.util.concurrent",
          "javax.swing");

  @TempDir static Path folder;

  @RegisterExtension final Logs logs = new Logs();

  record Block(String className, String code) {
    @Override
    public String toString() {
      return className;
    }
  }

  private static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Jvm.ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of(Jvm.ROOT.resolve("README.md")),
              docs.filter(page -> page.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  private static List<String> matches(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1)).toList();
  }

  static List<Block> blocks() throws IOException {
    List<Block> blocks = new ArrayList<>();
    for (Path page : pages()) {
      int number = 0;
      for (String code : matches("(?s)```java\\R(.*?)```", Files.readString(page))) {
        blocks.add(new Block(page.getFileName().toString().replace(".md", "_") + ++number, code));
      }
    }
    return blocks;
  }

  @BeforeAll
  static void compile() throws IOException {
    String imports =
        Stream.concat(PACKAGES.stream(), OTHER_IMPORTS.stream())
            .map(name -> "import " + name + ".*;")
            .collect(Collectors.joining());
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-processorpath",
                Jvm.ROOT.resolve("tools/check/target/classes").toString(),
                "-Xplugin:TThread",
                "-encoding",
                "UTF-8",
                "-cp",
                System.getProperty("java.class.path")));
    for (Block block : blocks()) {
      String source =
          imports
              + "public class "
              + block.className()
              + " { public static void run() throws Exception {"
              + block.code()
              + "}}";
      arguments.add(
          Files.writeString(folder.resolve(block.className() + ".java"), source).toString());
    }
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int result =
        ToolProvider.getSystemJavaCompiler()
            .run(null, errors, errors, arguments.toArray(String[]::new));
    assertThat(result).as(errors.toString(StandardCharsets.UTF_8)).isZero();
    assertThat(errors.toString(StandardCharsets.UTF_8)).doesNotContain("[tthread");
  }

  @ParameterizedTest
  @MethodSource("blocks")
  void blockRunsAndPrintsWhatItSays(Block block) throws Exception {
    List<Throwable> unhandled = new CopyOnWriteArrayList<>();
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream out = System.out;
    Application.setOnException(unhandled::add);
    System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      Checks checks = Checks.startForSwing();
      try (checks) {
        loader.loadClass(block.className()).getMethod("run").invoke(null);
        // Some blocks show a deadlock or a failure on purpose, and some check themselves.
        assertThat(checks.takeProblems())
            .noneMatch(
                text ->
                    text.contains("off the event dispatch thread")
                        && !block.code().contains("startForSwing"));
      }
    } finally {
      System.setOut(out);
      Main.reset();
    }
    assertThat(printed.toString(StandardCharsets.UTF_8).lines())
        .isEqualTo(matches("prints: (.*)", block.code()));
    assertThat(unhandled).isEmpty();
    assertThat(logs.errors()).isEmpty();
  }

  @Test
  void everyMemberThatTheTablesOfNamesGiveExists() throws IOException {
    List<String> forms =
        matches("(?m)^\\| `[^|]*\\|(.*)", Files.readString(Jvm.ROOT.resolve("docs/names.md")));
    assertThat(matches("`(\\w+\\.\\w+)`", String.join("\n", forms)))
        .hasSizeGreaterThan(100)
        .allSatisfy(
            member -> {
              String[] parts = member.split("\\.", -1);
              assertThat(membersOf(parts[0])).contains(parts[1]);
            });
  }

  private static Stream<String> membersOf(String simpleName) {
    return Stream.concat(PACKAGES.stream(), OTHER_PACKAGES_IN_TABLES.stream())
        .flatMap(name -> typeNamed(name + '.' + simpleName).stream())
        .flatMap(
            type ->
                Stream.<Member[]>of(type.getDeclaredMethods(), type.getMethods(), type.getFields()))
        .flatMap(Stream::of)
        .map(Member::getName);
  }

  private static Optional<Class<?>> typeNamed(String name) {
    try {
      return Optional.of(Class.forName(name, false, DocsTest.class.getClassLoader()));
    } catch (ClassNotFoundException e) {
      return Optional.empty();
    }
  }

  @Test
  void linksLeadSomewhere() throws IOException {
    for (Path page : pages()) {
      for (String link : matches("\\]\\(([^)#:]+)[)#]", Files.readString(page))) {
        assertThat(page.resolveSibling(link)).exists();
      }
    }
  }
}
