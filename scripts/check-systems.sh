#!/usr/bin/env bash
# Speaks a real order to the tool through ALSA and through PipeWire, and to its build for Windows through WASAPI, under Wine.
# Usage: check-systems.sh TOOL WINDOWS_TOOL
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
source "$repository/scripts/expect.sh"
source "$repository/scripts/systems.sh"
tool=$(realpath --no-symlinks "$1")
windows_tool=$(realpath "$2")
shared=$(realpath "${READBACK_SHARED:-$repository/../shared}")
work=$(mktemp -d)
trap 'stop_systems; rm -rf "$work"' EXIT
cd "$work"

order=$(head -n 1 "$shared/data/coffee-dev.jsonl")
drink=$(grep -oP '"coffeeDrink": *"\K[^"]+' <<<"$order")
opusdec --quiet "$shared/data/$(grep -oP '"audio": *"\K[^"]+' <<<"$order")" order.wav
cp "$shared/grammars/coffee.gram" .

# Starts a listener, and gives the order. On a busy machine a sound server drops audio, so it is repeated as a person would.
hears() {
  "${@:2}" listen --json --grammar coffee.gram >"$1.out" 2>"$1.log" &
  local listener=$!
  timeout 120 sh -c "until grep -qs listening $1.log; do sleep 0.1; done" || { cat "$1.log" >&2; exit 1; }
  for _ in 1 2 3 4; do
    paplay --device room order.wav
    timeout 3 sh -c "until grep -qs accepted $1.out; do sleep 0.1; done" && break
  done
  kill "$listener"
  grep accepted "$1.out" | grep -qF "$drink" || { cat "$1.log" "$1.out" >&2; exit 1; }
  echo "a live order is heard through $1"
}

start_pulseaudio
without_server=(env PULSE_SERVER=unix:/nonexistent "$tool")
for name in pcm ctl; do echo "$name.!default { type pulse server \"$PULSE_SERVER\" }"; done >"$HOME/.asoundrc"
hears ALSA "${without_server[@]}"
[ "$("${without_server[@]}" devices | grep -c microphone)" = 1 ] || { echo "ALSA's plug-ins are listed as microphones" >&2; exit 1; }
echo 'pcm.!default { type null }' >"$HOME/.asoundrc"
expect "no microphone" sh -c '"$@" listen 2>&1 || true' sh timeout 20 "${without_server[@]}"
rm "$HOME/.asoundrc"

start_wine
hears WASAPI wine "$windows_tool"
"$tool" say "two coffees with milk" --output said.wav
echo 'public <a> = two coffees with milk {what="café au lait"};' >said.gram
wine "$windows_tool" recognize --json --grammar said.gram --rescorer "$repository/artifacts/cache/moonshine" 's*.wav' >json.out 2>json.log
expect "café au lait" cat json.out
wine cmd /c "Z:${windows_tool//\//\\} restyle - said.wav --style loud <said.wav" >guard.log 2>&1 || true
expect "would be overwritten" cat guard.log
stop_systems

start_pipewire
hears PipeWire "$tool"
