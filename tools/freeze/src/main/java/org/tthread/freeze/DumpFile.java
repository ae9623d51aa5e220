package org.tthread.freeze;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads the text of a saved dump, however it was encoded. */
final class DumpFile {
  static final int MAX_BYTES = 64 << 20;

  /** How much of a file decides its encoding. */
  private static final int HEAD_BYTES = 4096;

  private DumpFile() {}

  static String read(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IOException("it is a folder");
    }
    try (InputStream in = Files.newInputStream(file)) {
      checkSize(Files.size(file));
      return read(in);
    } catch (NoSuchFileException e) {
      throw new IOException("there is no such file", e);
    } catch (AccessDeniedException e) {
      throw new IOException("it may not be read", e);
    }
  }

  static String read(InputStream in) throws IOException {
    // Not a file's own readNBytes, which may fail on a pipe.
    byte[] bytes = new BufferedInputStream(in).readNBytes(MAX_BYTES + 1);
    checkSize(bytes.length);
    return new String(bytes, charsetOf(bytes));
  }

  private static void checkSize(long bytes) throws IOException {
    if (bytes > MAX_BYTES) {
      throw new IOException(
          "it is larger than the limit of "
              + (MAX_BYTES >> 20)
              + " MB; cut out the part with the dump");
    }
  }

  /** A dump is nearly all ASCII, so in UTF-16 every other byte is zero, with or without a mark. */
  private static Charset charsetOf(byte[] bytes) {
    int length = Math.min(bytes.length, HEAD_BYTES);
    int oddMinusEven = 0;
    for (int i = 0; i < length; i++) {
      oddMinusEven += bytes[i] != 0 ? 0 : i % 2 == 1 ? 1 : -1;
    }
    if (Math.abs(oddMinusEven) <= length / 8) {
      return UTF_8;
    }
    return oddMinusEven > 0 ? UTF_16LE : UTF_16BE;
  }
}
