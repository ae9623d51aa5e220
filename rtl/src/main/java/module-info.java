/** Delphi's threading framework, for Java and Swing. Packages are named after Delphi's units. */
@org.jspecify.annotations.NullMarked
module org.tthread {
  requires com.google.common;
  requires transitive java.desktop;
  requires transitive java.management;
  requires static jdk.jfr;
  requires static org.slf4j;
  requires static transitive org.jspecify;

  exports org.tthread.classes;
  exports org.tthread.diagnostics;
  exports org.tthread.forms;
  exports org.tthread.kernel;
  exports org.tthread.syncobjs;
  exports org.tthread.sysutils;
  exports org.tthread.threading;
  exports org.tthread.windows;

  uses org.tthread.classes.MainLoop;

  provides org.tthread.classes.MainLoop with
      org.tthread.forms.internal.SwingMainLoop;
}
