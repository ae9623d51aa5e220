package org.tthread.internal.watchdog;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Names;

/** A folder of reports that only their user can read, limited in number and in size. */
public final class ReportFolder {
  public static final int MAX_FILES = 20;
  public static final int MAX_FILE_BYTES = 2 << 20;

  /** Only files with such a name are ever deleted. They sort by age. */
  private static final Pattern NAME = Pattern.compile("[a-z]+-(\\d{8}-\\d{6}-\\d{3})-\\d+\\.txt");

  private final Path folder;
  private final Consumer<String> messages;
  private final AtomicBoolean complained = new AtomicBoolean();

  /**
   * Makes no folder until there is a report, but says at once if it plainly cannot.
   *
   * @param messages is told, once, if the folder cannot be written
   */
  public ReportFolder(Path folder, Consumer<String> messages) {
    this.folder = folder.toAbsolutePath();
    this.messages = messages;
    Path existing = this.folder;
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
      complain(Names.quote(existing.toString()) + " is not a writable folder");
    }
  }

  /** Makes an empty file. Returns null on failure. */
  public @Nullable Path create(String kind) {
    try {
      Files.createDirectories(folder, privately("rwx------"));
      return newFile(kind);
    } catch (IOException e) {
      complain(e.toString());
      return null;
    }
  }

  private Path newFile(String kind) throws IOException {
    for (LocalDateTime time = LocalDateTime.now(ZoneId.systemDefault());
        ;
        time = time.plusNanos(1_000_000)) {
      try {
        return Files.createFile(fileFor(kind, time), privately("rw-------"));
      } catch (FileAlreadyExistsException e) {
        // Another watch has the same freeze.
      }
    }
  }

  private Path fileFor(String kind, LocalDateTime time) {
    return folder.resolve(
        String.format(
            Locale.ROOT,
            "%s-%2$tY%2$tm%2$td-%2$tH%2$tM%2$tS-%2$tL-%3$d.txt",
            kind,
            time,
            ProcessHandle.current().pid()));
  }

  /** Loads most of what making a file needs. */
  void prepare() {
    fileFor("", LocalDateTime.now(ZoneId.systemDefault()));
    privately("rw-------");
  }

  /** Where there are no such permissions, as on Windows, a file has those of its folder. */
  private FileAttribute<?>[] privately(String permissions) {
    return folder.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
        }
        : new FileAttribute<?>[0];
  }

  /** Keeps the number of files within the limit. */
  public void deleteOldest() {
    try (Stream<Path> files = Files.list(folder)) {
      Comparator<Path> byAge = Comparator.comparing(file -> nameOf(file).replaceFirst("$1"));
      for (Path old :
          files
              .filter(file -> nameOf(file).matches())
              .sorted(byAge.reversed())
              .skip(MAX_FILES)
              .toList()) {
        Files.deleteIfExists(old);
      }
    } catch (IOException | UncheckedIOException e) {
      // They may be another user's. The new report matters more.
    }
  }

  private static Matcher nameOf(Path file) {
    return NAME.matcher(String.valueOf(file.getFileName()));
  }

  /** Adds as much of the text as the file has room for. Returns false on failure. */
  public boolean append(Path file, String text) {
    byte[] bytes = Names.harmless(text).replace("\n", System.lineSeparator()).getBytes(UTF_8);
    // A stream, because an interrupt would close a channel.
    try (OutputStream out =
        Files.newOutputStream(file, StandardOpenOption.APPEND, LinkOption.NOFOLLOW_LINKS)) {
      int length = (int) Math.max(0, Math.min(bytes.length, MAX_FILE_BYTES - Files.size(file)));
      while (length > 0 && length < bytes.length && bytes[length - 1] != '\n') {
        length--;
      }
      out.write(bytes, 0, length);
      return true;
    } catch (IOException e) {
      complain(e.toString());
      return false;
    }
  }

  private void complain(String reason) {
    if (!complained.getAndSet(true)) {
      messages.accept(
          "Cannot save reports in "
              + Names.quote(folder.toString())
              + ": "
              + Names.harmless(reason));
    }
  }
}
