package org.tthread.tests.architecture;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.SynchronizedTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.Parameterizable;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.tthread.tests.support.Library;

/** The rules that need the compiler's view: ArchUnit sees no comments or synchronized blocks. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SourceRulesTest {
  private StandardJavaFileManager files;
  private JavacTask javac;
  private Elements elements;
  private Iterable<? extends CompilationUnitTree> units;

  /** Every type and member that a user can name. */
  private List<Element> api;

  @BeforeAll
  void parse() throws IOException {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    files = compiler.getStandardFileManager(null, null, UTF_8);
    var sources = files.getJavaFileObjectsFromPaths(Library.sources());
    javac = (JavacTask) compiler.getTask(null, files, null, List.of("-proc:none"), null, sources);
    units = javac.parse();
    elements = javac.getElements();
    api =
        Library.exportedPackages().stream()
            .map(elements::getPackageElement)
            .flatMap(SourceRulesTest::visibleIn)
            .toList();
    assertThat(api).extracting(Element::toString).contains("execute()", "waitFor()");
  }

  @AfterAll
  void close() throws IOException {
    files.close();
  }

  @Test
  void nothingIsSynchronized() {
    List<String> found = new ArrayList<>();
    var scanner =
        new TreeScanner<Void, String>() {
          @Override
          public Void visitSynchronized(SynchronizedTree block, String file) {
            found.add(file + ": synchronized " + block.getExpression());
            return super.visitSynchronized(block, file);
          }

          @Override
          public Void visitMethod(MethodTree method, String file) {
            if (method.getModifiers().getFlags().contains(Modifier.SYNCHRONIZED)) {
              found.add(file + ": " + method.getName());
            }
            return super.visitMethod(method, file);
          }
        };
    units.forEach(unit -> scanner.scan(unit, unit.getSourceFile().getName()));
    assertThat(found).isEmpty();
  }

  @Test
  void noPublicSignatureNamesGuava() {
    assertThat(api.stream().filter(e -> signature(e).contains("com.google.")).map(this::name))
        .isEmpty();
  }

  @Test
  void everyPublicMemberHasJavadoc() {
    assertThat(api.stream().filter(e -> !isImplicit(e) && !isDocumented(e)).map(this::name))
        .isEmpty();
  }

  private static Stream<Element> visibleIn(Element owner) {
    return owner.getEnclosedElements().stream()
        .filter(
            e ->
                e.getModifiers().contains(Modifier.PUBLIC)
                    || e.getModifiers().contains(Modifier.PROTECTED))
        .flatMap(e -> Stream.concat(Stream.of(e), visibleIn(e)));
  }

  private static String signature(Element element) {
    List<TypeMirror> types = new ArrayList<>(List.of(element.asType()));
    if (element instanceof TypeElement type) {
      types.add(type.getSuperclass());
      types.addAll(type.getInterfaces());
    }
    if (element instanceof ExecutableElement method) {
      types.addAll(method.getThrownTypes());
    }
    if (element instanceof Parameterizable generic) {
      generic.getTypeParameters().forEach(parameter -> types.addAll(parameter.getBounds()));
    }
    return types.toString();
  }

  /** Whether this member of an enum or a record is one that javadoc describes by itself. */
  private boolean isImplicit(Element element) {
    ElementKind owner = element.getEnclosingElement().getKind();
    return (owner == ElementKind.ENUM || owner == ElementKind.RECORD)
        && (element.getKind() == ElementKind.RECORD_COMPONENT
            || elements.getOrigin(element) == Elements.Origin.MANDATED
            || Trees.instance(javac).getTree(element) == null);
  }

  private boolean isDocumented(Element element) {
    return hasComment(element)
        || (element instanceof ExecutableElement method
            && inheritsComment(method, (TypeElement) method.getEnclosingElement()));
  }

  private boolean inheritsComment(ExecutableElement method, TypeElement type) {
    TypeElement owner = (TypeElement) method.getEnclosingElement();
    // The JDK's comments are not at hand, so they are taken on trust.
    boolean jdk = type.getQualifiedName().toString().startsWith("java");
    return ElementFilter.methodsIn(type.getEnclosedElements()).stream()
            .anyMatch(m -> elements.overrides(method, m, owner) && (jdk || hasComment(m)))
        || javac.getTypes().directSupertypes(type.asType()).stream()
            .anyMatch(s -> inheritsComment(method, (TypeElement) javac.getTypes().asElement(s)));
  }

  private boolean hasComment(Element element) {
    String comment = elements.getDocComment(element);
    return comment != null && !comment.isBlank();
  }

  private String name(Element element) {
    return element.getEnclosingElement() + "." + element;
  }
}
