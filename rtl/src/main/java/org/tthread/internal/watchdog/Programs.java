package org.tthread.internal.watchdog;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.URL;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.ProgramCode;

/** Learns from a JVM's system properties which code is its program's. */
public final class Programs {
  /** The system property that names the program's packages. */
  public static final String PACKAGES = "tthread.freeze.packages";

  private Programs() {}

  /** Asks only the JDK's class loader: one of the program's may be caught in the freeze. */
  public static ProgramCode ofThisJvm() {
    return of(System::getProperty, ClassLoader::getSystemResource);
  }

  /**
   * Describes any JVM.
   *
   * @param resources finds a file on its class path
   */
  public static ProgramCode of(
      Function<String, @Nullable String> properties, Function<String, @Nullable URL> resources) {
    Map<String, Optional<String>> origins = new ConcurrentHashMap<>();
    return new ProgramCode(
        packages(properties),
        mainClass(properties),
        type -> origins.computeIfAbsent(type, key -> originOf(key, resources)).orElse(null));
  }

  /** Returns the packages that the setting names. */
  public static List<String> packages(Function<String, @Nullable String> properties) {
    return Stream.of(requireNonNullElse(properties.apply(PACKAGES), "").split("[,\\s]+"))
        .map(name -> name.replaceFirst("[.*]+$", ""))
        .filter(name -> !name.isEmpty())
        .toList();
  }

  private static @Nullable String mainClass(Function<String, @Nullable String> properties) {
    String command = requireNonNullElse(properties.apply("sun.java.command"), "");
    String classPath = requireNonNullElse(properties.apply("java.class.path"), "");
    if (classPath.endsWith(".jar") && command.startsWith(classPath)) {
      Path folder = Path.of(requireNonNullElse(properties.apply("user.dir"), ""));
      try (JarFile jar = new JarFile(folder.resolve(classPath).toFile(), false)) {
        Manifest manifest = jar.getManifest();
        return manifest == null ? null : manifest.getMainAttributes().getValue("Main-Class");
      } catch (IOException e) {
        return null; // The jar has been replaced since.
      }
    }
    String first = command.split(" ", 2)[0];
    return first.isEmpty() ? null : first.substring(first.indexOf('/') + 1); // Without the module.
  }

  private static Optional<String> originOf(String type, Function<String, @Nullable URL> resources) {
    String file = type.replace('.', '/') + ".class";
    return Optional.ofNullable(resources.apply(file))
        .map(URL::getPath)
        .filter(path -> path.endsWith(file))
        .map(path -> path.substring(0, path.length() - file.length()).replaceFirst("!/.*", ""));
  }
}
