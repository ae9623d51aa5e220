package org.tthread.examples.checksums;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;

/** Prints checksums as {@code sha256sum} does, and everything else to standard error. */
final class ConsoleView implements View {
  // System.out would hide a failure to write.
  private final FileOutputStream out = new FileOutputStream(FileDescriptor.out);
  private final Tally tally = new Tally();
  private final Folder folder;
  private final Scan scan;

  ConsoleView(Folder folder) {
    this.folder = folder;
    this.scan = new Scan(folder.root(), this);
  }

  /** Runs the scan to its end, and returns the exit code. */
  int run() {
    scan.start();
    scan.waitFor();
    if (scan.isTerminated() || scan.getFatalException() != null) {
      return 1;
    }
    System.err.println(tally);
    return tally.hasFailures() ? 1 : 0;
  }

  @Override
  public void listed(int files) {}

  @Override
  public void hashed(Checksum checksum) {
    if (scan.isTerminated()) {
      return;
    }
    tally.add(checksum);
    String name = folder.bytesOf(checksum.file());
    String escaped = escape(name);
    String line = (escaped.equals(name) ? "" : "\\") + checksum.hash() + "  " + escaped + "\n";
    try {
      out.write(line.getBytes(ISO_8859_1));
    } catch (IOException e) {
      scan.terminate();
      if (!isPipe()) { // A reader such as head may leave early, and that is no news.
        complain("standard output", Folder.reason(e));
      }
    }
  }

  @Override
  public void failed(Path path, String reason) {
    tally.addFailure();
    complain(folder.nameOf(path), reason);
  }

  static void complain(String name, String reason) {
    System.err.println("checksums: " + escape(name) + ": " + reason);
  }

  private static String escape(String name) {
    return name.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r");
  }

  /** A pipe has no position. The text "Broken pipe" would tell too, but only in English. */
  private boolean isPipe() {
    try {
      return out.getChannel().position() < 0;
    } catch (IOException e) {
      return true;
    }
  }
}
