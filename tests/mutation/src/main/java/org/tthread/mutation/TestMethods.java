package org.tthread.mutation;

import static org.junit.platform.commons.support.AnnotationSupport.findAnnotatedMethods;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectMethod;
import static org.junit.platform.launcher.EngineFilter.includeEngines;

import java.lang.reflect.Method;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.platform.commons.annotation.Testable;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.pitest.classinfo.ClassByteArraySource;
import org.pitest.help.PitHelpError;
import org.pitest.testapi.AbstractTestUnit;
import org.pitest.testapi.Configuration;
import org.pitest.testapi.Description;
import org.pitest.testapi.ResultCollector;
import org.pitest.testapi.TestGroupConfig;
import org.pitest.testapi.TestPluginFactory;
import org.pitest.testapi.TestSuiteFinder;
import org.pitest.testapi.TestUnit;
import org.pitest.testapi.TestUnitFinder;

/**
 * Finds Jupiter's test methods by reflection. PIT's own plugin finds them by running their classes,
 * which each mutant's JVM would do anew.
 */
public final class TestMethods implements TestPluginFactory, Configuration {
  @Override
  public Configuration createTestFrameworkConfiguration(
      TestGroupConfig groups,
      ClassByteArraySource source,
      Collection<String> excludedRunners,
      Collection<String> includedMethods) {
    return this;
  }

  @Override
  public TestUnitFinder testUnitFinder() {
    return (type, listener) ->
        findAnnotatedMethods(type, Testable.class, HierarchyTraversalMode.TOP_DOWN).stream()
            .<TestUnit>map(method -> new Unit(type, method))
            .toList();
  }

  @Override
  public TestSuiteFinder testSuiteFinder() {
    return type -> List.of();
  }

  @Override
  public Optional<PitHelpError> verifyEnvironment() {
    return Optional.empty();
  }

  @Override
  public String name() {
    return "methods";
  }

  @Override
  public String description() {
    return "Jupiter's test methods";
  }

  /** One method, with all its arguments. The first failure ends it. */
  private static final class Unit extends AbstractTestUnit {
    private final Class<?> type;
    private final Method method;

    Unit(Class<?> type, Method method) {
      super(new Description(method.getName(), type));
      this.type = type;
      this.method = method;
    }

    @Override
    public void execute(ResultCollector results) {
      results.notifyStart(getDescription());
      CompletableFuture<Optional<Throwable>> failure = new CompletableFuture<>();
      new Thread(() -> run(failure), "main of " + method.getName()).start();
      failure
          .join()
          .ifPresentOrElse(
              e -> results.notifyEnd(getDescription(), e),
              () -> results.notifyEnd(getDescription()));
    }

    private void run(CompletableFuture<Optional<Throwable>> failure) {
      TestExecutionListener listener =
          new TestExecutionListener() {
            @Override
            public void executionFinished(TestIdentifier test, TestExecutionResult result) {
              if (result.getStatus() == TestExecutionResult.Status.FAILED) {
                failure.complete(result.getThrowable());
              }
            }
          };
      try {
        LauncherFactory.create()
            .execute(
                LauncherDiscoveryRequestBuilder.request()
                    .selectors(selectMethod(type, method))
                    .filters(includeEngines("junit-jupiter"))
                    .build(),
                listener);
        failure.complete(Optional.empty());
      } catch (RuntimeException | Error e) {
        failure.completeExceptionally(e);
      }
    }
  }
}
