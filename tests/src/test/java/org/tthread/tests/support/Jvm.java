package org.tthread.tests.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A second JVM, for whatever must not share state or a fate with the test run. */
public final class Jvm implements AutoCloseable {
  /** The top folder of the project. */
  public static final Path ROOT = Path.of(System.getProperty("project.root", "..")).normalize();

  public static final Path EXAMPLES_JAR = ROOT.resolve("examples/target/tthread-examples.jar");

  public static final Path FREEZE_JAR = ROOT.resolve("tools/freeze/target/tthread-freeze.jar");

  public static final String OPTIMIZED = "-XX:TieredStopAtLevel=4";

  /** How a JVM ended. */
  public record Result(int exitCode, String out, String err) {
    /** Asserts a clean exit, and returns the standard output. */
    public String successOutput() {
      assertThat(exitCode).as("exit code; output:%n%s%n%s", out, err).isZero();
      assertThat(err).doesNotContain("off the event dispatch thread");
      return out;
    }
  }

  private final Process process;
  private final Path out;
  private final Path err;

  /** Starts the process, whose output goes to files so that it never blocks on a pipe. */
  public Jvm(ProcessBuilder builder) {
    assumeFalse(Boolean.getBoolean("oneJvm"), "a mutant does not reach a second JVM");
    try {
      out = Files.createTempFile("jvm", ".out");
      err = Files.createTempFile("jvm", ".err");
      process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Returns the command {@code java arguments}, for this JVM's own JDK. Most programs here end
   * before the optimizing compiler has paid off, so it is off unless they ask for {@link
   * #OPTIMIZED}.
   */
  public static ProcessBuilder java(String... arguments) {
    List<String> command = new ArrayList<>(List.of(tool("java"), "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of(arguments));
    return new ProcessBuilder(command);
  }

  /** Returns the command for a class of the tests; headless unless an option says otherwise. */
  public static ProcessBuilder main(List<String> options, Class<?> main, String... arguments) {
    ProcessBuilder builder =
        java("-Djava.awt.headless=true", "-cp", System.getProperty("java.class.path"));
    builder.command().addAll(options);
    builder.command().add(main.getName());
    builder.command().addAll(List.of(arguments));
    return builder;
  }

  public static Result run(Class<?> main, String... arguments) {
    return run(main(List.of(), main, arguments));
  }

  public static Result run(ProcessBuilder builder) {
    try (Jvm jvm = new Jvm(builder)) {
      return jvm.awaitExit(Await.PATIENCE);
    }
  }

  /** Skips the test, saying why, where no window can be opened. */
  public static void assumeDisplay() {
    boolean unix = !System.getProperty("os.name").matches("Windows.*|Mac.*");
    boolean display = !unix || !System.getenv().getOrDefault("DISPLAY", "").isEmpty();
    if (!display) {
      System.err.println("Skipping a window test: there is no display. Run under xvfb-run.");
    }
    assumeTrue(display, "there is no display");
  }

  public static String tool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  public long pid() {
    return process.pid();
  }

  public String out() {
    return read(out);
  }

  public String err() {
    return read(err);
  }

  public void awaitOutput(String text) {
    Await.until("the JVM prints " + text, () -> !process.isAlive() || out().contains(text));
    assertThat(out()).as(read(err)).contains(text);
  }

  public Result awaitExit(Duration patience) {
    try {
      if (!process.waitFor(patience.toMillis(), TimeUnit.MILLISECONDS)) {
        String dump;
        try (Jvm jstack = new Jvm(new ProcessBuilder(tool("jstack"), Long.toString(pid())))) {
          jstack.process.waitFor(10, TimeUnit.SECONDS);
          dump = jstack.out();
        }
        throw new AssertionError("The JVM did not end\n" + out() + read(err) + dump);
      }
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
    return new Result(process.exitValue(), out(), read(err));
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
    out.toFile().delete();
    err.toFile().delete();
  }
}
