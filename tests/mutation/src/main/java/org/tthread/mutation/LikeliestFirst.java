package org.tthread.mutation;

import static java.util.Comparator.comparingDouble;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.pitest.bytecode.analysis.MethodTree;
import org.pitest.classinfo.ClassName;
import org.pitest.classpath.CodeSource;
import org.pitest.coverage.BlockLocation;
import org.pitest.coverage.CoverageDatabase;
import org.pitest.coverage.TestInfo;
import org.pitest.mutationtest.build.TestPrioritiser;
import org.pitest.mutationtest.build.TestPrioritiserFactory;
import org.pitest.mutationtest.engine.Location;
import org.pitest.mutationtest.engine.MutationDetails;

/**
 * Chooses a mutant's tests, up to a budget: nearly every test takes a lock, and a survivor would
 * run them all. First come those that reach what few others do, in its method and in its class.
 * Leaving a test out can only lower the score.
 */
public final class LikeliestFirst implements TestPrioritiserFactory {
  private static final int BUDGET_MILLIS = Integer.getInteger("budget", 8) * 1000;

  /** What starting a test costs in a cold JVM. */
  private static final int START_MILLIS = 100;

  @Override
  public TestPrioritiser makeTestPrioritiser(
      Properties properties, CodeSource code, CoverageDatabase coverage) {
    Map<Location, Map<TestInfo, Double>> byMethod = new HashMap<>();
    Map<ClassName, Map<TestInfo, Double>> byClass = new HashMap<>();
    code.codeTrees()
        .flatMap(type -> type.methods().stream())
        .forEach(
            method -> {
              Location place = method.asLocation();
              addRarity(byMethod.computeIfAbsent(place, key -> new HashMap<>()), method, coverage);
              addRarity(
                  byClass.computeIfAbsent(place.getClassName(), key -> new HashMap<>()),
                  method,
                  coverage);
            });
    return mutant -> {
      Map<TestInfo, Double> near = byMethod.getOrDefault(mutant.getId().getLocation(), Map.of());
      Map<TestInfo, Double> far = byClass.getOrDefault(mutant.getClassName(), Map.of());
      List<TestInfo> tests = covering(mutant, coverage);
      tests.sort(
          comparingDouble(
              test ->
                  Math.sqrt(cost(test))
                      / (10 * near.getOrDefault(test, 0.0) + far.getOrDefault(test, 0.0))));
      return withinBudget(tests);
    };
  }

  /** Shares one point for each block of the method among the tests that reach it. */
  private static void addRarity(
      Map<TestInfo, Double> points, MethodTree method, CoverageDatabase coverage) {
    for (int block = 0; block < method.instructions().size(); block++) {
      Collection<TestInfo> tests =
          coverage.getTestsForBlockLocation(new BlockLocation(method.asLocation(), block));
      tests.forEach(test -> points.merge(test, 1.0 / tests.size(), Double::sum));
    }
  }

  private static List<TestInfo> covering(MutationDetails mutant, CoverageDatabase coverage) {
    return new ArrayList<>(
        mutant.getBlocks().stream()
            .map(block -> new BlockLocation(mutant.getId().getLocation(), block))
            .flatMap(block -> coverage.getTestsForBlockLocation(block).stream())
            .distinct()
            .toList());
  }

  private static List<TestInfo> withinBudget(List<TestInfo> tests) {
    int count = 0;
    for (int spent = 0; count < tests.size() && spent < BUDGET_MILLIS; count++) {
      spent += cost(tests.get(count));
    }
    return tests.subList(0, count);
  }

  private static int cost(TestInfo test) {
    return test.getTime() + START_MILLIS;
  }

  @Override
  public String description() {
    return "The likeliest tests first, up to a budget";
  }
}
