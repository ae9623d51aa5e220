package org.tthread.internal.watchdog;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class ReportFolderTest {
  @TempDir Path home;

  private final List<String> messages = new ArrayList<>();

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void filesArePrivateAndTheFolderIsMadeOnlyForOne() throws IOException {
    ReportFolder folder = new ReportFolder(home.resolve("new"), messages::add);
    assertThat(home).isEmptyDirectory();
    Path file = folder.create("freeze");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file.getParent())))
        .isEqualTo("rwx------");
    assertThat(messages).isEmpty();
  }

  @Test
  void onlyTheNewestAreKeptAndOtherFilesAreLeftAlone() throws IOException {
    List<Path> kept = new ArrayList<>(List.of(Files.createFile(home.resolve("freeze-notes.txt"))));
    for (int day = 10; day < 40; day++) {
      Path file =
          Files.createFile(
              home.resolve(
                  (day % 2 == 0 ? "freeze" : "swing") + "-200001" + day + "-000000-000-1.txt"));
      if (day >= 40 - ReportFolder.MAX_FILES) {
        kept.add(file);
      }
    }
    new ReportFolder(home, messages::add).deleteOldest();
    assertThat(home.toFile().listFiles()).extracting(File::toPath).hasSameElementsAs(kept);
  }

  @Test
  void aFileStopsGrowingAtTheEndOfALineAndHasNoControlCharacters() throws IOException {
    ReportFolder folder = new ReportFolder(home, messages::add);
    Path file = folder.create("freeze");
    for (int i = 0; i < 3; i++) {
      folder.append(file, "ü\u001b[2J\n".repeat(150_000));
    }
    assertThat(Files.size(file))
        .isBetween(ReportFolder.MAX_FILE_BYTES - 10L, ReportFolder.MAX_FILE_BYTES + 0L);
    assertThat(Set.copyOf(Files.readAllLines(file))).containsExactly("ü?[2J");
  }

  @Test
  void aFolderThatCannotBeWrittenGetsOneMessage() throws IOException {
    ReportFolder folder =
        new ReportFolder(Files.createFile(home.resolve("file")).resolve("reports"), messages::add);
    assertThat(messages).hasSize(1);
    assertThat(folder.create("freeze")).isNull();
    assertThat(messages).singleElement().asString().startsWith("Cannot save reports in");
  }
}
