package org.tthread.mutation;

import static java.util.Comparator.comparing;
import static java.util.Comparator.comparingDouble;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Pattern;
import org.pitest.bytecode.analysis.ClassTree;
import org.pitest.bytecode.analysis.MethodTree;
import org.pitest.classpath.CodeSource;
import org.pitest.coverage.BlockLocation;
import org.pitest.coverage.CoverageDatabase;
import org.pitest.coverage.TestInfo;
import org.pitest.mutationtest.build.TestPrioritiser;
import org.pitest.mutationtest.build.TestPrioritiserFactory;
import org.pitest.mutationtest.engine.Location;

/**
 * Chooses a mutant's tests, up to a budget: nearly every test takes a lock, and a survivor would
 * run them all. Next is always the test that, for its time, reaches the most of the mutant's class
 * that those before it have not. Leaving a test out can only lower the score.
 */
public final class LikeliestFirst implements TestPrioritiserFactory {
  private static final int BUDGET_MILLIS = Integer.getInteger("budget", 8) * 1000;

  /** What starting a test costs. */
  private static final int START_MILLIS = 40;

  /** A block of the mutant's own method counts as this many of its class. */
  private static final double NEAR = 4;

  /** What is left of a block's weight once a test has reached it. */
  private static final double FADE = 0.3;

  /** The test classes that have changed since the last run, probably to kill its survivors. */
  private static final Pattern CHANGED = Pattern.compile(System.getProperty("changed", "(?!)"));

  private record Candidate(TestInfo test, double score) {}

  @Override
  public TestPrioritiser makeTestPrioritiser(
      Properties properties, CodeSource code, CoverageDatabase coverage) {
    Map<Location, List<TestInfo>> orders = new HashMap<>();
    code.codeTrees()
        .forEach(
            type -> {
              Map<TestInfo, List<BlockLocation>> reach = blocksByTest(type, coverage);
              type.methods().stream()
                  .map(MethodTree::asLocation)
                  .forEach(method -> orders.put(method, order(method, reach)));
            });
    return mutant -> {
      Location method = mutant.getId().getLocation();
      Set<TestInfo> covering =
          mutant.getBlocks().stream()
              .flatMap(
                  block ->
                      coverage.getTestsForBlockLocation(new BlockLocation(method, block)).stream())
              .collect(toSet());
      List<TestInfo> chosen = new ArrayList<>();
      int spent = 0;
      for (TestInfo test : orders.getOrDefault(method, List.of())) {
        if (spent < BUDGET_MILLIS && covering.contains(test)) {
          chosen.add(test);
          spent += cost(test);
        }
      }
      return chosen;
    };
  }

  private static Map<TestInfo, List<BlockLocation>> blocksByTest(
      ClassTree type, CoverageDatabase coverage) {
    Map<TestInfo, List<BlockLocation>> reach = new HashMap<>();
    for (MethodTree method : type.methods()) {
      for (int number = 0; number < method.instructions().size(); number++) {
        BlockLocation block = new BlockLocation(method.asLocation(), number);
        for (TestInfo test : coverage.getTestsForBlockLocation(block)) {
          reach.computeIfAbsent(test, key -> new ArrayList<>()).add(block);
        }
      }
    }
    return reach;
  }

  /** Scores only fall, so a test that is about as good as any other was is the next. */
  private static List<TestInfo> order(Location method, Map<TestInfo, List<BlockLocation>> reach) {
    Map<BlockLocation, Double> weights = new HashMap<>();
    PriorityQueue<Candidate> candidates =
        new PriorityQueue<>(comparingDouble(Candidate::score).reversed());
    reach.forEach(
        (test, blocks) -> {
          if (blocks.stream().anyMatch(block -> block.getLocation().equals(method))) {
            blocks.forEach(
                block -> weights.put(block, block.getLocation().equals(method) ? NEAR : 1));
            candidates.add(new Candidate(test, Double.MAX_VALUE));
          }
        });
    List<TestInfo> order = new ArrayList<>();
    while (!candidates.isEmpty()) {
      TestInfo test = candidates.remove().test();
      List<BlockLocation> blocks = reach.getOrDefault(test, List.of());
      double score = blocks.stream().mapToDouble(weights::get).sum() / cost(test);
      if (candidates.isEmpty() || score >= 0.7 * candidates.element().score()) {
        order.add(test);
        blocks.forEach(block -> weights.merge(block, FADE, (weight, fade) -> weight * fade));
      } else {
        candidates.add(new Candidate(test, score));
      }
    }
    // A test in the class's package, or named after it, aims at lines that its reach does not show.
    String home = method.getClassName().getPackage().asJavaName() + '.';
    String namesake =
        method.getClassName().getNameWithoutPackage().asJavaName().replaceAll("\\$.*", "")
            + "Test.";
    order.sort(
        comparing((TestInfo test) -> !CHANGED.matcher(test.getName()).find())
            .thenComparing(
                test -> !test.getName().startsWith(home) && !test.getName().contains(namesake)));
    return order;
  }

  private static int cost(TestInfo test) {
    return test.getTime() + START_MILLIS;
  }

  @Override
  public String description() {
    return "The likeliest tests first, up to a budget";
  }
}
