package org.tthread.junit;

import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.tthread.diagnostics.Checks;

/**
 * Runs each test, with its {@code @BeforeEach} and {@code @AfterEach} methods, under {@link
 * Checks#startForSwing}. Those methods may take the {@code Checks} as a parameter.
 *
 * <pre>{@code
 * @ExtendWith(ChecksExtension.class)
 * class LoaderTest { ... }
 * }</pre>
 */
public final class ChecksExtension
    implements BeforeEachCallback, AfterEachCallback, ParameterResolver {
  private static final Namespace NAMESPACE = Namespace.create(ChecksExtension.class);
  private static final AtomicReference<@Nullable ExtensionContext> RUNNING =
      new AtomicReference<>();

  /** For JUnit. */
  public ChecksExtension() {}

  @Override
  public void beforeEach(ExtensionContext context) {
    ExtensionContext other = RUNNING.compareAndExchange(null, context);
    if (other == null) {
      context.getStore(NAMESPACE).put(Checks.class, Checks.startForSwing());
    } else if (!other.equals(context)) {
      throw new ExtensionConfigurationException(
          "%s runs side by side with %s, but Checks watches the whole JVM and cannot tell their threads apart. Mark the class @Isolated, or turn parallel execution off"
              .formatted(context.getDisplayName(), other.getDisplayName()));
    }
  }

  @Override
  public void afterEach(ExtensionContext context) {
    Checks checks = context.getStore(NAMESPACE).remove(Checks.class, Checks.class);
    try {
      if (checks != null) {
        checks.close();
      }
    } finally {
      RUNNING.compareAndSet(context, null);
    }
  }

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == Checks.class;
  }

  @Override
  public Checks resolveParameter(ParameterContext parameter, ExtensionContext context) {
    Checks checks = context.getStore(NAMESPACE).get(Checks.class, Checks.class);
    if (checks == null) {
      throw new ParameterResolutionException(
          "Each test has its own Checks, so only a test, @BeforeEach or @AfterEach method can take one");
    }
    return checks;
  }
}
