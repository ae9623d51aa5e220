package org.tthread.mutation;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.util.stream.Collectors.toMap;

import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.objectweb.asm.util.Textifier;
import org.objectweb.asm.util.TraceMethodVisitor;
import org.pitest.bytecode.analysis.MethodTree;
import org.pitest.classpath.CodeSource;
import org.pitest.coverage.CoverageDatabase;
import org.pitest.mutationtest.DetectionStatus;
import org.pitest.mutationtest.History;
import org.pitest.mutationtest.HistoryFactory;
import org.pitest.mutationtest.HistoryParams;
import org.pitest.mutationtest.MutationResult;
import org.pitest.mutationtest.MutationStatusTestPair;
import org.pitest.mutationtest.engine.Location;
import org.pitest.mutationtest.engine.MutationDetails;
import org.pitest.mutationtest.incremental.WriterFactory;
import org.pitest.plugin.Feature;

/**
 * Skips a mutant that an earlier run killed, if its method is unchanged. So a run can be resumed,
 * and one that follows a new test tries only the survivors.
 */
public final class KnownKills implements HistoryFactory {
  @Override
  public History makeHistory(HistoryParams params, WriterFactory output, Optional<Reader> input) {
    return new Ledger(params.code(), Path.of(params.data().getReportDir(), "kills.tsv"));
  }

  @Override
  public Feature provides() {
    return Feature.named("known_kills").withOnByDefault(true).withDescription(description());
  }

  @Override
  public String description() {
    return "Remembers the mutants that were killed";
  }

  /** A line for each kill: the mutant, its status, and the test, unless that hung. */
  private static final class Ledger implements History {
    private final Map<String, MutationStatusTestPair> kills = new HashMap<>();
    private final Map<Location, Integer> fingerprints;
    private final Path file;

    Ledger(CodeSource code, Path file) {
      fingerprints =
          code.codeTrees()
              .flatMap(type -> type.methods().stream())
              .collect(toMap(MethodTree::asLocation, Ledger::fingerprint));
      this.file = file;
    }

    @Override
    public void initialize() {
      try {
        for (String line : Files.exists(file) ? Files.readAllLines(file) : List.<String>of()) {
          String[] fields = line.split("\t", -1);
          kills.put(
              fields[0],
              new MutationStatusTestPair(0, DetectionStatus.valueOf(fields[1]), fields[2]));
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public List<MutationResult> analyse(List<MutationDetails> mutants) {
      return mutants.stream()
          .flatMap(
              mutant ->
                  Stream.ofNullable(kills.get(keyOf(mutant)))
                      .map(status -> new MutationResult(mutant, status)))
          .toList();
    }

    @Override
    public void recordResult(MutationResult result) {
      String key = keyOf(result.getDetails());
      DetectionStatus status = result.getStatus();
      boolean killed = status == DetectionStatus.KILLED || status == DetectionStatus.TIMED_OUT;
      if (killed && !kills.containsKey(key)) {
        String line = String.join("\t", key, status.name(), result.getKillingTest().orElse(""));
        try {
          Files.write(file, List.of(line), CREATE, APPEND);
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    }

    private String keyOf(MutationDetails mutant) {
      return fingerprints.get(mutant.getId().getLocation()) + " " + mutant.getId();
    }

    private static int fingerprint(MethodTree method) {
      Textifier text = new Textifier();
      method.rawNode().instructions.accept(new TraceMethodVisitor(text));
      return text.getText().toString().replaceAll("LINENUMBER \\d+", "").hashCode();
    }

    @Override
    public void processCoverage(CoverageDatabase coverage) {}

    @Override
    public void close() {}
  }
}
