#!/usr/bin/env bash
# Tries what native compilation could have trimmed from a tool: its codecs, the scripts of SRGS, the rescorer, and its
# two servers.
set -euo pipefail
source "$(dirname "$0")/expect.sh"
tool=$(realpath --no-symlinks "$1")
grammar=$(realpath "$(dirname "$0")/../tests/Cases/srgs/sum.grxml")
rescorer=$(realpath "$(dirname "$0")/../artifacts/cache/moonshine")
work=$(mktemp -d)
trap 'jobs -p | xargs -r kill; rm -rf "$work"' EXIT
cd "$work"

# Starts a server on any free port of loopback, and leaves its address in $address.
start() {
  "$tool" "$1" --port 0 2>"$1.log" &
  for _ in $(seq 600); do
    address=$(grep -oP 'listening on \K\S+' "$1.log") && return
    sleep 0.1
  done
  cat "$1.log" >&2
  exit 1
}

"$tool" say "go to floor twenty three" --voice male --output said.wav
sox said.wav said.flac
expect "floor: 23" "$tool" recognize --grammar "$grammar" said.flac

echo 'public <note> = go to <GARBAGE> {text};' >note.gram
unhyphenated() { "$@" | tr - ' '; }
expect "twenty three" unhyphenated "$tool" recognize --grammar note.gram --rescorer "$rescorer" said.wav

start serve
expect "floor: 23" "$tool" recognize --grammar "$grammar" --server "$address" said.wav

start cockpit
expect '"gear":"up"' curl --silent --noproxy '*' "${address}state"
echo "the tool's codecs, scripts, rescorer and servers work"
