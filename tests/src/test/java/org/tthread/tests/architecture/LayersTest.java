package org.tthread.tests.architecture;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.tthread.classes.MainLoop;
import org.tthread.classes.TThread;
import org.tthread.tests.support.Library;

/** Which of the library's classes may use what. */
class LayersTest {
  /** From the bottom up. */
  private static final List<List<String>> ROWS =
      List.of(
          List.of("internal.support"),
          List.of("internal.threads"),
          List.of("internal.analysis"),
          List.of("internal.watchdog"),
          List.of("internal.waiting"),
          List.of("internal.locks"),
          List.of("kernel"),
          List.of("syncobjs", "sysutils"),
          List.of("internal.calls"),
          List.of("classes"),
          List.of("threading", "windows"),
          List.of("forms"),
          List.of("diagnostics"));

  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .importUrl(TThread.class.getProtectionDomain().getCodeSource().getLocation());

  /** The exported exceptions and MainLoop, which any row may name. */
  private static final DescribedPredicate<JavaClass> VOCABULARY =
      DescribedPredicate.describe(
          "are vocabulary",
          type ->
              type.isEquivalentTo(MainLoop.class)
                  || (type.isAssignableTo(RuntimeException.class)
                      && Library.exportedPackages().contains(type.getPackageName())));

  @Test
  void theVocabularyDependsOnNothingElseOfOurs() {
    noClasses()
        .that(VOCABULARY)
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.tthread..").and(DescribedPredicate.not(VOCABULARY)))
        .check(LIBRARY);
  }

  @Test
  void everyPackageHasARow() {
    String[] known =
        ROWS.stream().flatMap(List::stream).map(LayersTest::tree).toArray(String[]::new);
    classes().should().resideInAnyPackage(known).check(LIBRARY);
  }

  @Test
  void aPackageUsesOnlyTheRowsBelowItsOwn() {
    List<String> below = new ArrayList<>();
    for (List<String> row : ROWS) {
      for (String name : row) {
        noClasses()
            .that()
            .resideInAPackage(tree(name))
            .should()
            .dependOnClassesThat(
                resideInAPackage("org.tthread..")
                    .and(DescribedPredicate.not(VOCABULARY))
                    .and(DescribedPredicate.not(resideInAPackage(tree(name))))
                    .and(DescribedPredicate.not(resideInAnyPackage(below.toArray(String[]::new)))))
            .check(LIBRARY);
      }
      row.forEach(
          name ->
              below.addAll(List.of("org.tthread." + name, "org.tthread." + name + ".internal")));
    }
  }

  @Test
  void noRingInsideAnInternalPackageHasMoreThanSixClasses() {
    MutableGraph<String> uses = GraphBuilder.directed().allowsSelfLoops(true).build();
    for (JavaClass type : LIBRARY.that(resideInAPackage("..internal.."))) {
      type.getDirectDependenciesFromSelf().stream()
          .map(dependency -> dependency.getTargetClass().getBaseComponentType())
          .filter(target -> target.getPackageName().equals(type.getPackageName()))
          .forEach(target -> uses.putEdge(topLevel(type), topLevel(target)));
    }
    assertThat(uses.nodes()).contains("org.tthread.internal.calls.MainQueue");
    for (String type : uses.nodes()) {
      assertThat(
              Sets.intersection(
                  Graphs.reachableNodes(uses, type),
                  Graphs.reachableNodes(Graphs.transpose(uses), type)))
          .as("the ring through %s", type)
          .hasSizeLessThanOrEqualTo(6);
    }
  }

  private static String topLevel(JavaClass type) {
    return type.getName().replaceAll("\\$.*", "");
  }

  @Test
  void theMainQueueKnowsNoneOfItsUsers() {
    noClasses()
        .that()
        .haveSimpleName("MainQueue")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            ".*\\.(Calls|CallSender|CallRunner|LoopWaker|MessageSender|MessageQueues)")
        .check(LIBRARY);
  }

  @Test
  void theAnalysisIsPure() {
    String analysis = tree("internal.analysis");
    noClasses()
        .that()
        .resideInAPackage(analysis)
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "java\\.lang\\.(Thread|System|management\\..*)|java\\.time\\.(Instant|Clock)|java\\.util\\.concurrent\\.(atomic|locks)\\..*|org\\.tthread\\.internal\\.(threads\\..*|support\\.(?!Names$|Cycles$).*)")
        .check(LIBRARY);
    fields()
        .that()
        .areStatic()
        .and()
        .areDeclaredInClassesThat()
        .resideInAPackage(analysis)
        .should()
        .beFinal()
        .check(LIBRARY);
  }

  @Test
  void onlyParkerParks() {
    noClasses()
        .that()
        .doNotHaveFullyQualifiedName("org.tthread.internal.support.Parker")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(LockSupport.class)
        .check(LIBRARY);
  }

  @Test
  void nothingIsBuiltOnTheJdksLocks() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "java\\.util\\.concurrent\\.locks\\.(Reentrant|Stamped|AbstractQueued).*"
                + "|java\\.util\\.concurrent\\.(Semaphore|CountDownLatch|CyclicBarrier|Phaser)")
        .check(LIBRARY);
  }

  @Test
  void nothingWaitsOnAMonitor() {
    // Object's methods are final, so the name and the parameters identify them in any class.
    Set<String> methods =
        Set.of("wait()", "wait(long)", "wait(long, int)", "notify()", "notifyAll()");
    noClasses()
        .should()
        .accessTargetWhere(
            DescribedPredicate.describe(
                "the target is Object's wait, notify or notifyAll",
                access ->
                    methods.stream()
                        .anyMatch(m -> access.getTarget().getFullName().endsWith("." + m))))
        .check(LIBRARY);
  }

  @Test
  void onlyFormsAndTheInspectorPanelTouchAwt() {
    noClasses()
        .that()
        .resideOutsideOfPackage(tree("forms"))
        .and()
        .haveNameNotMatching(
            "org\\.tthread\\.diagnostics\\.(InspectorPanel|TextPanel|RowTable|CyclePicture)(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.awt..", "javax.swing..")
        .check(LIBRARY);
  }

  private static String tree(String name) {
    return "org.tthread." + name + "..";
  }
}
