#!/usr/bin/env bash
# Builds a unit-selection voice from Debian's English Asterisk prompts, spoken by Allison Smith (CC BY-SA 3.0).
# Usage: scripts/asterisk-voice.sh OUTPUT
set -euo pipefail
output=${1:?Name the voice file to write.}
project=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

(cd "$work" && apt-get download -qq asterisk-core-sounds-en asterisk-core-sounds-en-g722)
for package in "$work"/*.deb; do dpkg-deb --extract "$package" "$work"; done
sounds=$(dirname "$(find "$work" -name activated.g722)")

# A line of the list is "name: text". Brackets mark tones and notes, and digits and signs may have been read in any way.
{
  printf 'audio\tspeaker\ttext\n'
  zcat "$work"/usr/share/doc/asterisk-core-sounds-en/core-sounds-en.txt.gz | tr -d '\r' |
    sed -nE 's/^([^;: ]+): +([^][<>()*#@]+)$/\1\t\2/p' | grep -vP '\t.*[0-9]{3}' |
    while IFS=$'\t' read -r name text; do
      if [ -f "$sounds/$name.g722" ]; then printf '%s\tallison\t%s\n' "$sounds/$name.g722" "$text"; fi
    done
} >"$work/prompts.tsv"

dotnet run --project "$project/src/Cli" -- train units "$work/prompts.tsv" --output "$output"
