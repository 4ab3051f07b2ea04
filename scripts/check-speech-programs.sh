#!/usr/bin/env bash
# Compiles the programs of tests/Speech/Programs against Microsoft's System.Speech. Then it changes only their using lines, builds
# them against the package Readback.Speech, and compares what each prints with the text beside it. They are spoken to by Flite,
# and run on Linux and then under Wine.
# Usage: check-speech-programs.sh FOLDER_OF_PACKAGES VERSION
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
programs=$repository/tests/Speech/Programs
packages=$(cd "$1" && pwd)
version=$2
work=$(mktemp -d)
source "$repository/scripts/systems.sh"
trap 'stop_systems; rm -rf "$work"' EXIT
cd "$work"

# Builds all the programs into one, whose argument says which to run. Warning CA1416 says that System.Speech needs Windows.
build() {
  cat >"$1/$1.csproj" <<XML
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <StartupObject>Launcher</StartupObject>
    <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
    <NoWarn>CA1416</NoWarn>
    <RestoreAdditionalProjectSources>$packages</RestoreAdditionalProjectSources>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="$2" Version="$3" />
  </ItemGroup>
</Project>
XML
  cat >"$1/Launcher.cs" <<'CSHARP'
using System.Reflection;

class Launcher
{
    static void Main(string[] args) => System.Type.GetType($"SpeechPrograms.{args[0]}")
        .GetMethod("Main", BindingFlags.Static | BindingFlags.NonPublic).Invoke(null, [args]);
}
CSHARP
  dotnet build "$1" --output "$1/out" --verbosity quiet >build.log || { cat build.log; exit 1; }
}

mkdir original ported
cp "$programs"/*.cs original
cp "$programs"/*.cs ported
sed -i 's/^using System\.Speech/using Readback.Speech/' ported/*.cs
build original System.Speech "$(grep -oP '"System.Speech" Version="\K[^"]+' "$repository/Directory.Packages.props")"
echo "the System.Speech programs compile against Microsoft's assembly"
build ported Readback.Speech "$version"
dotnet publish ported --runtime win-x64 --self-contained --output windows --verbosity quiet

# Writes a file in which each text is followed by some seconds of silence.
speak() {
  local file=$1 pause=$2 parts=()
  for text in "${@:3}"; do
    flite -voice rms -t "$text" -o said.wav
    parts+=("part${#parts[@]}.wav")
    sox -R said.wav "${parts[-1]}" pad 0.5 "$pause"
  done
  sox -R "${parts[@]}" "$file"
}

speak flights.wav 1 "book three seats from boston to san francisco" "what is the weather like in denver" \
  "book four seats from miami to chicago with a return"
speak reminders.wav 1.5 "remind me to water the plants in the garden" "on saturday"
sox -R reminders.wav --rate 22050 --bits 16 --encoding signed reminders.raw gain -3 pad 0 5
speak lights.wav 2.5 "turn on the kitchen light" "turn off the kitchen light" "stop listening"

run_all() {
  rm -f Lights.out
  timeout 300 sh -c 'until grep -qs Listening Lights.out; do sleep 0.1; done; sleep 1; paplay --device room lights.wav' &
  for expected in "$programs"/*.txt; do
    name=$(basename "$expected" .txt)
    timeout 120 "${@:2}" "$name" >"$name.out" 2>"$name.log" || { echo "$name failed:"; cat "$name.out" "$name.log"; exit 1; } >&2
    diff --strip-trailing-cr "$expected" "$name.out" || { echo "$name printed something else $1" >&2; exit 1; }
    echo "$name runs $1, with only its using lines changed"
  done
}

start_pulseaudio
run_all "on Linux" ported/out/ported
start_wine
run_all "under Wine" wine windows/ported.exe
