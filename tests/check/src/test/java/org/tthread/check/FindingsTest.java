package org.tthread.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A line that ends in {@code // expect: KIND} gets that warning, and no other line gets one. */
class FindingsTest {
  @TempDir Path folder;

  private static void assertWarnedAsMarked(List<Path> files) throws IOException {
    List<String> expected = new ArrayList<>();
    for (Path file : files) {
      List<String> lines = Files.readAllLines(file);
      for (int i = 0; i < lines.size(); i++) {
        Matcher mark = Pattern.compile("// expect: (\\w+)").matcher(lines.get(i));
        if (mark.find()) {
          expected.add(file.getFileName() + ":" + (i + 1) + ": [tthread:" + mark.group(1) + "]");
        }
      }
    }
    assertThat(expected).isNotEmpty();
    assertThat(
            Javac.messages(files).stream()
                .map(message -> message.replaceFirst("(\\[tthread:\\w+]).*", "$1")))
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  @Test
  void theMistakesAreFoundAndTheRightProgramsLeftAlone() throws IOException {
    assertWarnedAsMarked(Javac.sourcesIn(Path.of("src/test/resources/mistakes")));
  }

  @Test
  void theExamplesOnTheCheckersPageAreWarnedOfAsTheySay() throws IOException {
    String imports =
        Stream.of("classes", "kernel", "syncobjs", "threading")
            .map(name -> "import org.tthread." + name + ".*;")
            .collect(Collectors.joining("", "import javax.swing.*;", ""));
    List<Path> files = new ArrayList<>();
    for (MatchResult block :
        Pattern.compile("(?s)```java title=(\\w+)\\R(.*?)```")
            .matcher(Files.readString(Javac.ROOT.resolve("docs/checker.md")))
            .results()
            .toList()) {
      files.add(
          Files.writeString(
              folder.resolve(block.group(1) + ".java"),
              imports + block.group(2).replace("// warning: ", "// expect: ")));
    }
    assertThat(files).hasSize(6);
    assertWarnedAsMarked(files);
  }

  @Test
  void theLibraryAndTheExamplesDrawNoWarning() throws IOException {
    List<Path> files = new ArrayList<>(Javac.sourcesIn(Javac.ROOT.resolve("rtl/src/main/java")));
    files.addAll(Javac.sourcesIn(Javac.ROOT.resolve("examples/src/main/java")));
    files.addAll(Javac.sourcesIn(Javac.ROOT.resolve("tools/freeze/src/main/java")));
    assertThat(Javac.messages(files, "-Xplugin:TThread verbose"))
        .singleElement()
        .asString()
        .endsWith("[tthread] the checker is on");
  }
}
