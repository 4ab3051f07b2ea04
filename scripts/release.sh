#!/usr/bin/env bash
# Makes an archive of the tool for each system, which needs no .NET to be installed.
# Usage: release.sh [FOLDER [RUNTIME...]]
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
output=$(mkdir -p "${1:-$repository/artifacts/release}" && cd "${1:-$repository/artifacts/release}" && pwd)
runtimes=("${@:2}")
[ ${#runtimes[@]} -gt 0 ] || runtimes=(win-x64 linux-x64 linux-arm64 osx-arm64)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# A native tool would need the glibc and the processor of the machine that built it, so these are ReadyToRun.
for runtime in "${runtimes[@]}"; do
  name=readback-$runtime
  dotnet publish "$repository/src/Cli" --runtime "$runtime" --self-contained --output "$work/$name" --verbosity quiet \
    --artifacts-path "$work/build" -p:PublishAot=false -p:PublishReadyToRun=true -p:RunAnalyzers=false
  rm -f "$work/$name"/*.{pdb,xml,lib}
  cp -r "$repository"/{LICENSE,THIRD-PARTY-NOTICES.md,README.md,CHANGELOG.md,docs} "$work/$name"
  mkdir "$work/$name/samples" && cp -r "$repository/samples/Actions" "$work/$name/samples"
  if [[ $runtime == win-* ]]; then
    (cd "$work" && zip -qr "$name.zip" "$name")
  else
    tar -czf "$work/$name.tar.gz" -C "$work" "$name"
  fi
  mv -v "$work/$name".* "$output"
done
