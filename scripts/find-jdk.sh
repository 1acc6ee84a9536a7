# Sourced by the launchers: points JAVA_HOME at a JDK 25 or newer, or exits with advice.

is_jdk_25() {
  local line
  [ -x "$1/bin/java" ] && [ -r "$1/release" ] || return 1
  while IFS= read -r line; do
    if [[ $line =~ ^JAVA_VERSION=\"([0-9]+) ]]; then
      [ "${BASH_REMATCH[1]}" -ge 25 ]
      return
    fi
  done <"$1/release"
  return 1
}

find_jdk() {
  local home
  for home in "${JAVA_HOME:-}" /usr/lib/jvm/*25* /usr/lib/jvm/* /Library/Java/JavaVirtualMachines/*/Contents/Home \
    /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/*; do
    if is_jdk_25 "$home"; then
      export JAVA_HOME=$home
      return
    fi
  done
  home=$(readlink -f "$(command -v java)" 2>/dev/null) || true
  if is_jdk_25 "${home%/bin/java}"; then
    export JAVA_HOME=${home%/bin/java}
    return
  fi
  echo "fieldwave: no JDK 25 found. Install one (for example Temurin 25), or set JAVA_HOME to it." >&2
  exit 1
}

find_jdk
