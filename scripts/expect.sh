# Sourced by the checks. expect TEXT COMMAND... runs a command, shows what it printed, and fails unless that holds the text.
expect() {
  local printed
  printed=$("${@:2}")
  grep -qF "$1" <<<"$printed" || { echo "'${*:2}' did not print '$1': $printed" >&2; exit 1; }
  echo "$2: $printed"
}
