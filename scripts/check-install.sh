#!/usr/bin/env bash
# Installs the last commit as a stranger would, outside the checkout, and recognises a real order with the tool and with the
# library: as it is, and then trimmed and compiled ahead of time. It also compiles the README's example, and tries
# the packages Readback.Speech and Readback.AI, and the tool on each sound system.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
source "$repository/scripts/expect.sh"
shared=${READBACK_SHARED:-$repository/../shared}
grammar=$shared/grammars/coffee.gram
order=$(head -n 1 "$shared/data/coffee-dev.jsonl")
audio=$shared/data/$(grep -oP '"audio": *"\K[^"]+' <<<"$order")
drink=$(grep -oP '"coffeeDrink": *"\K[^"]+' <<<"$order")

# A version of its own keeps NuGet's cache from standing in for these packages.
version=0.0.0-check.$(date +%s)
work=$(mktemp -d)
trap 'rm -rf "$work" "${NUGET_PACKAGES:-$HOME/.nuget/packages}"/readback{,.speech,.ai}/"$version"' EXIT
cd "$work"

git clone --quiet "file://$repository" clone
dotnet pack clone/Realtime.sln --output packages --verbosity quiet -p:Version="$version" -p:RunAnalyzers=false
dotnet publish clone/src/Cli --runtime win-x64 --self-contained --output windows --verbosity quiet -p:PublishAot=false \
  -p:PublishReadyToRun=false -p:RunAnalyzers=false -p:Version="$version"
awk '/^```$/ { inside = 0 } inside; /^```csharp$/ { inside = 1 }' clone/README.md >example.cs
rm -rf clone

dotnet tool install Readback.Tool --version "$version" --add-source packages --tool-path tool >/dev/null
expect "$drink" tool/readback recognize --grammar "$grammar" "$audio"
"$repository/scripts/check-native-tool.sh" tool/readback

# These mostly wait for audio to be played, so they run beside the compiling below.
export READBACK_WINE=$work/wine
("$repository/scripts/check-systems.sh" tool/readback windows/readback.exe &&
  "$repository/scripts/check-speech-programs.sh" packages "$version") &
listening=$!

mkdir app
cat >app/app.csproj <<XML
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <Nullable>enable</Nullable>
    <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
    <RestoreAdditionalProjectSources>$work/packages</RestoreAdditionalProjectSources>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="Readback" Version="$version" />
  </ItemGroup>
</Project>
XML
cp example.cs app/Program.cs
dotnet build app --verbosity quiet >build.log || { cat build.log; exit 1; }
echo "the README's example compiles"

sed -i "s|.*PackageReference.*|&<PackageReference Include='Readback.AI;Readback.Speech' Version='$version' />|" app/app.csproj
cat >app/Program.cs <<'CSHARP'
#pragma warning disable MEAI001
using Microsoft.Extensions.AI;
using Readback.AI;
using Readback.Decoding;
using Readback.Realtime;
using Readback.Synthesis;
using Recognition = Readback.Speech.Recognition;

// What it hears, it says, and then it hears that.
var recognizer = new Recognizer(Grammar.Load(args[0]));
var order = recognizer.Recognize(args[1]).First(command => command.IsAccepted);
var text = recognizer.Recognize(new Synthesizer().Open(order.Text)).First().Text;

// Then the adapters hand it on, and only the last of them prints it.
var speech = (DataContent)(await new ReadbackTextToSpeechClient().GetAudioAsync(text)).Contents[0];
text = (await new ReadbackSpeechToTextClient(recognizer.Grammar).GetTextAsync(speech)).Text;
using var engine = new Recognition.SpeechRecognitionEngine();
engine.LoadGrammar(new Recognition.Grammar(new Recognition.Choices(text, "nothing for me today")));
engine.SetInputToWaveStream(new MemoryStream(speech.Data.ToArray()));
var echo = new GrammarBuilder().AddIntent("echo", "<said> {said}").AddList("said", [text]).Build();
var router = new IntentRouter(AIFunctionFactory.Create((string said) => said, "echo"));
Console.WriteLine((await router.InvokeAsync(echo.Match(engine.Recognize()!.Text)!))!.Result);
Console.WriteLine($"({AudioDevices.List().Count} devices)");
CSHARP
expect "$drink" dotnet run --project app -- "$grammar" "$audio"
dotnet publish app --output native --verbosity quiet -p:PublishAot=true
expect "$drink" native/app "$grammar" "$audio"
wait "$listening"
