# Sourced by the launchers: starts the JVM, with a cache of loaded classes that halves start-up time.

scripts=$(dirname "${BASH_SOURCE[0]}")

# Runs the usual commands once, in a JVM that records them. An empty file marks a JVM that cannot.
train() {
  local lib=$1 cache=$2 scratch
  scratch=$(mktemp -d "$cache.XXXXXX") || return 0
  [ ! -t 2 ] || echo "fieldwave: preparing the start-up cache, once..." >&2
  # The cache can hold the Vector API only if it is in the boot layer; later runs load it themselves and still use it.
  # It is a CDS archive, which keeps lambdas. The newer AOT cache leaves them out once an incubator module is in use.
  local java=("$JAVA_HOME/bin/java" "@$scripts/jvm.options" --add-modules=jdk.incubator.vector -cp "$lib/*")
  {
    "${java[@]}" "-XX:DumpLoadedClassList=$scratch/classes" org.fieldwave.cli.Training "$scratch" &&
      # picocli's classes are so old that the archive drops any that it has to link, as these lines would make it do.
      grep -vE '^@(.*picocli|cp org/fieldwave/cli)' "$scratch/classes" >"$scratch/kept" &&
      "${java[@]}" -Xshare:dump "-XX:SharedClassListFile=$scratch/kept" "-XX:SharedArchiveFile=$scratch/cache"
  } </dev/null >/dev/null 2>&1 || rm -f "$scratch/cache"
  mv -f "$scratch/cache" "$cache" 2>/dev/null || : >"$cache"
  rm -rf "$scratch"
}

# Usage: launch FOLDER ARGUMENT..., where FOLDER holds lib/.
launch() {
  local home=$1 cache options=() in_utf8=()
  shift
  # In an ASCII locale, as containers and cron jobs have, Java could not open a file with any other letter in its name.
  [ "$(locale charmap 2>/dev/null)" != ANSI_X3.4-1968 ] || in_utf8=(LC_ALL=C.UTF-8)
  cache=$home/startup${JAVA_HOME//\//-}.jsa
  if [ ! -w "$home" ]; then
    cache=${XDG_CACHE_HOME:-${HOME:-/nonexistent}/.cache}/fieldwave/startup${home//\//-}${JAVA_HOME//\//-}.jsa
  fi
  if [ -z "${FIELDWAVE_NO_CACHE:-}" ]; then
    if ! [ "$cache" -nt "$home/lib/runtime.jar" ] || [ "$JAVA_HOME/bin/java" -nt "$cache" ]; then
      # Of parallel jobs one trains, and the others start without the cache.
      (mkdir -p "${cache%/*}" && exec 9>"$cache.lock" && { ! command -v flock >/dev/null || flock -n 9; } &&
        train "$home/lib" "$cache" 2>&3) 3>&2 2>/dev/null || true
    fi
    [ ! -s "$cache" ] || options=("-XX:SharedArchiveFile=$cache")
  fi
  # shellcheck disable=SC2086 # FIELDWAVE_JAVA_OPTS holds several words.
  exec env ${in_utf8[@]+"${in_utf8[@]}"} "$JAVA_HOME/bin/java" "@$scripts/jvm.options" \
    ${options[@]+"${options[@]}"} ${FIELDWAVE_JAVA_OPTS:-} -cp "$home/lib/*" org.fieldwave.cli.Main "$@"
}
