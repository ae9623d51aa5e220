package org.tthread.mutation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import org.pitest.bytecode.analysis.ClassTree;
import org.pitest.mutationtest.build.InterceptorParameters;
import org.pitest.mutationtest.build.InterceptorType;
import org.pitest.mutationtest.build.MutationInterceptor;
import org.pitest.mutationtest.build.MutationInterceptorFactory;
import org.pitest.mutationtest.engine.Mutater;
import org.pitest.mutationtest.engine.MutationDetails;
import org.pitest.plugin.Feature;

/** Leaves out the mutants that {@code exclusions.txt} describes, and prints each. */
public final class Exclusions implements MutationInterceptorFactory, MutationInterceptor {
  private final List<Pattern> patterns =
      read(Path.of("tests/mutation/exclusions.txt")).stream()
          .filter(line -> !line.isBlank() && !line.startsWith("#"))
          .map(Pattern::compile)
          .toList();

  private List<String> source = List.of();

  @Override
  public MutationInterceptor createInterceptor(InterceptorParameters parameters) {
    return this;
  }

  @Override
  public void begin(ClassTree type) {
    String folder = type.name().getPackage().asInternalName();
    source = read(Path.of("rtl/src/main/java", folder, type.rawNode().sourceFile));
  }

  @Override
  public Collection<MutationDetails> intercept(
      Collection<MutationDetails> mutants, Mutater mutater) {
    List<MutationDetails> kept = new ArrayList<>();
    for (MutationDetails mutant : mutants) {
      String text =
          "%s.%s %s %s"
              .formatted(
                  mutant.getClassName().getNameWithoutPackage(),
                  mutant.getMethod(),
                  mutant.getMutator().substring(mutant.getMutator().lastIndexOf('.') + 1),
                  source.get(mutant.getLineNumber() - 1).strip());
      if (patterns.stream().anyMatch(pattern -> pattern.matcher(text).find())) {
        System.out.println("\nExcluded from " + mutant.getClassName().getPackage() + " " + text);
      } else {
        kept.add(mutant);
      }
    }
    return kept;
  }

  private static List<String> read(Path file) {
    try {
      return Files.readAllLines(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void end() {}

  @Override
  public InterceptorType type() {
    return InterceptorType.FILTER;
  }

  @Override
  public Feature provides() {
    // After PIT's own filters, so that the list has only what they would have let through.
    return Feature.named("exclusions").withOnByDefault(true).withOrder(100);
  }

  @Override
  public String description() {
    return "The project's exclusions";
  }
}
