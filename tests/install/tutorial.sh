# The tutorial's project, copied from its page, with the JUnit extension and the freeze tool.

project=$work/primes
mkdir -p "$project"/src/{main,test}/java
snippet tutorial xml >"$project/pom.xml"
snippet tutorial 'java title=Primes' | awk '/^import javax.swing.JButton/ { file = "" } { file = file $0 "\n" } END { printf "%s", file }' \
  >"$project/src/main/java/Primes.java"
snippet tutorial 'java title=PrimesTest' >"$project/src/test/java/PrimesTest.java"
maven "$project" test >"$work/out" 2>&1 || fail "the tutorial's test: $(cat "$work/out")"
sed -i 's/queueLatest(.*/bar.setValue(done);/' "$project/src/main/java/Primes.java"
if maven "$project" test >"$work/out" 2>&1 || ! grep -q 'JProgressBar.setValue off the event dispatch thread' "$work/out"; then
  fail "the JUnit extension has missed the tutorial's mistake: $(cat "$work/out")"
fi
echo "ok: the tutorial's test passes, and fails with its mistake"

cp "$repository"/org/tthread/tthread-freeze/*/tthread-freeze-*-all.jar "$project/tthread-freeze.jar"
cat >"$project/Frozen.java" <<END
class Frozen {
  public static void main(String[] arguments) {
    java.awt.EventQueue.invokeLater(Frozen::untilReported);
  }

  static void untilReported() {
    java.io.File folder = new java.io.File("reports");
    while (!folder.exists() || folder.list().length == 0 || folder.listFiles()[0].length() < 2000) {}
  }
}
END
(
  cd "$project" && "${java}c" Frozen.java &&
    timeout 60 "$java" -Djava.awt.headless=true -javaagent:tthread-freeze.jar=dir=reports,limit=300 Frozen 2>"$work/err" &&
    "$java" -jar tthread-freeze.jar reports/* >"$work/out"
) && grep -q 'Frozen.untilReported' "$work/out" && grep -q 'The report is in' "$work/err" ||
  fail "the freeze tool: $(cat "$work/out" "$work/err")"
echo "ok: the freeze tool saves a report, and reads it back"
