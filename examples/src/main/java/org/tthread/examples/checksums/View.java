package org.tthread.examples.checksums;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Shows a scan. Workers call it through {@code synchronize}, so it needs no locks. */
interface View {
  /** A file's checksum, and the first file that had the same one, if any. */
  record Checksum(Path file, long size, String hash, @Nullable Path duplicateOf) {}

  void listed(int files);

  void hashed(Checksum checksum);

  void failed(Path path, String reason);
}
