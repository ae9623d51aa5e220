# The checker, set up by the very lines that its page gives.
installed=$(echo "$repository"/org/tthread/tthread-check/*/tthread-check-*[0-9].jar)
project=$work/checked
mkdir -p "$project/src/main/java"
cat >"$project/src/main/java/Loader.java" <<END
class Loader {
  void load(javax.swing.JLabel label) {
    new Thread(() -> label.setText("Done")).start();
  }
}
END
# warns LABEL COMMAND...
warns() {
  (cd "$project" && "${@:2}") >"$work/out" 2>&1 || fail "$1: $(cat "$work/out")"
  grep -qF '[tthread:swing] setText' "$work/out" || fail "$1 gave no warning: $(cat "$work/out")"
  echo "ok: the checker warns under $1"
}

cp "$installed" "$project"
warns javac env "PATH=${JAVA_HOME:+$JAVA_HOME/bin:}$PATH" bash -c "$(snippet checker sh | sed 's|Loader|-d out src/main/java/&|')"
warns "javac, from the class path" "${java}c" -cp "$installed" -d out src/main/java/Loader.java

cat >"$project/pom.xml" <<END
<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.example</groupId>
  <artifactId>checked</artifactId>
  <version>1</version>
  <properties><maven.compiler.release>17</maven.compiler.release></properties>
  <build><plugins><plugin>
    <artifactId>maven-compiler-plugin</artifactId>
    <version>3.16.0</version>
    <configuration>$(snippet checker xml)</configuration>
  </plugin></plugins></build>
</project>
END
warns Maven mvn -B -ntp -Dmaven.repo.local="$repository" compiler:compile

if has_gradle; then
  touch "$project/settings.gradle.kts"
  printf 'plugins { java }\nrepositories { mavenLocal() }\n%s\n' "$(snippet checker kotlin)" >"$project/build.gradle.kts"
  warns Gradle offline_gradle compileJava
fi
