package org.tthread.tests.support;

import static java.util.stream.Collectors.toUnmodifiableSet;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The library's source files, and what it exports. */
public final class Library {
  private static final Path SOURCES = Jvm.ROOT.resolve("rtl/src/main/java");

  private Library() {}

  /** Every source file but the module descriptor. */
  public static List<Path> sources() throws IOException {
    try (Stream<Path> files = Files.walk(SOURCES.resolve("org"))) {
      return files.filter(file -> file.toString().endsWith(".java")).toList();
    }
  }

  public static Set<String> exportedPackages() {
    try {
      return Pattern.compile("exports ([\\w.]+);")
          .matcher(Files.readString(SOURCES.resolve("module-info.java")))
          .results()
          .map(match -> match.group(1))
          .collect(toUnmodifiableSet());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
