# Running the Spark tests on the PySpark in $venv. Source it after common.sh.

# test_spark PYTEST OPTION...
test_spark() {
  local java pyspark
  java=$(java -XshowSettings:properties -version 2>&1 | sed -n 's/ *java.specification.version = //p') || true
  [ "${java%%.*}" -ge 17 ] 2>/dev/null || need_packages openjdk-17-jre-headless

  # Workers keep their files in Spark's home, so it is a temporary folder of links.
  pyspark=$(python -c 'import pyspark; print(pyspark.__path__[0])')
  SPARK_HOME=$(mktemp -d)
  trap 'rm -rf "$SPARK_HOME"' EXIT
  ln -s "$pyspark"/{bin,jars,python} "$SPARK_HOME"
  export SPARK_HOME PYSPARK_PYTHON=$venv/bin/python

  say "Spark tests"
  cd "$root"
  python -m pytest -q tests/spark "$@"
}
