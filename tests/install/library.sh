# The library, under tests/consumer: as a module, on the class path, relocated and shrunk.

# run LABEL MODULE LOGGER JAVA-ARGUMENTS...
run() {
  local label=$1 module=$2 logger=$3 found=nobody
  timeout 120 "$java" -Djava.awt.headless=true "${@:4}" >"$work/out" 2>"$work/err" ||
    fail "$label: $(cat "$work/out" "$work/err")"
  diff - "$work/out" <<END || fail "$label: wrong output"
module: $module
synchronize on the EDT: true
fatal exception: out of paper
deadlock victims: 1
inspector names the lock: true
snapshot through JMX: true
a freeze is the program's: true
other locks and tasks: 42
END
  if grep -q 'IllegalStateException: out of paper' "$work/err"; then
    # slf4j-simple begins a line with the thread's name; without a provider the library writes it.
    if grep -q '^\[.*\] ERROR org.tthread - An exception escaped' "$work/err"; then found=provider; fi
    if grep -q '^ERROR org[a-z.]* - An exception escaped' "$work/err"; then found=library; fi
  fi
  [[ $found == "$logger" ]] || fail "$label: expected the $logger to log, but saw: $(cat "$work/err")"
  echo "ok: $label"
}

consumer=$work/first/tests/consumer
target=$consumer/target
main=org.example.consumer.Main

maven "$consumer" compile
path=$target/classes:$target/dependency
run "module path, no SLF4J" org.tthread library -p "$path" -m "org.example.consumer/$main"
run "module path, slf4j-simple" org.tthread provider -p "$path:$target/provider" --add-modules org.slf4j -m "org.example.consumer/$main"

rm -r "$consumer/src/main/java/module-info.java" "$target"
maven "$consumer" compile
path="$target/classes:$target/dependency/*"
run "class path, no SLF4J" null library -cp "$path" "$main"
run "class path, slf4j-simple" null provider -cp "$path:$target/provider/*" "$main"

maven "$consumer" -Prelocated compile jar:jar shade:shade
run "relocated" null library -cp "$target/relocated.jar" "$main"

fetch proguard com.guardsquare:proguard-base:7.8.2
(cd "$target" && for jar in dependency/{tthread-rtl,guava}-*.jar; do "${java%java}jar" xf "$jar" META-INF/proguard; done)
cat >"$target/program.pro" <<END
-injars classes
-injars dependency(!META-INF/MANIFEST.MF,!META-INF/LICENSE,!**module-info.class)
-outjars shrunk.jar
$(printf -- '-libraryjars platform/java.%s(!module-info.class)\n' base desktop management logging)
-keep class $main { *; }
-keepattributes SourceFile,LineNumberTable
-dontwarn com.google.**
-dontnote **
END
"${java%java}jimage" extract --dir "$target/platform" --include 'regex:/java\.(base|desktop|management|logging)/.*' "$java_home/lib/modules"
"$java" -cp "$work/proguard/*" proguard.ProGuard "@$target/program.pro" $(printf '@%s ' "$target"/META-INF/proguard/*.pro) \
  >"$work/out" 2>&1 || fail "ProGuard: $(grep -v ^Note "$work/out")"
run "shrunk, optimized and obfuscated by ProGuard" null library -cp "$target/shrunk.jar" "$main"

# The lines that the page on locks gives for Kotlin.
fetch kotlin org.jetbrains.kotlin:kotlin-compiler-embeddable:2.4.21
cat >"$work/Count.kt" <<END
fun main() {
  val section = org.tthread.kernel.CriticalSection()
  var count = 0
  $(snippet locks kotlin)
  println("\$seen \$count \${section.lockCount} \${section.tryEnter()}")
}
END
path=$(printf '%s:' "$target"/dependency/*.jar "$work"/kotlin/kotlin-stdlib-*.jar)$work/count
"$java" -XX:TieredStopAtLevel=1 -cp "$work/kotlin/*" org.jetbrains.kotlin.cli.jvm.K2JVMCompiler -no-stdlib -no-reflect \
  -cp "$path" -d "$work/count" "$work/Count.kt" >"$work/out" 2>&1 || fail "Kotlin: $(cat "$work/out")"
[[ $("$java" -cp "$path" CountKt) == '1 2 -1 true' ]] || fail "the Kotlin forms do not leave the section usable"
echo "ok: Kotlin"

if has_gradle; then
  fetch slf4j org.slf4j:slf4j-simple:1.7.36
  mkdir "$work/logging" && touch "$work/logging/settings.gradle.kts"
  cat >"$work/logging/build.gradle.kts" <<END
plugins { java }
$(snippet ../README kotlin)
dependencies { implementation("org.slf4j:slf4j-simple:1.7.36") }
END
  (cd "$work/logging" && offline_gradle dependencies --configuration runtimeClasspath) >"$work/out" 2>&1
  grep -q 'tthread-rtl:[0-9.]*$' "$work/out" && grep -q 'slf4j-api:1.7.36$' "$work/out" && ! grep -q 'slf4j-api:2' "$work/out" ||
    fail "Gradle has changed the program's SLF4J: $(cat "$work/out")"
  echo "ok: Gradle leaves the program's SLF4J 1.7 alone"
fi
