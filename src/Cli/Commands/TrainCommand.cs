using System.CommandLine;
using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;
using Readback.Synthesis;
using Readback.Training;

namespace Readback.Cli;

/// <summary><c>readback train</c>, with a subcommand for each kind of file.</summary>
internal static class TrainCommand
{
    public static Command Create() => new("train", "Train a model, a voice or the styles.")
    {
        Model(),
        Voice("voice", "Train a parametric voice on one speaker.", trainer => trainer.TrainParametric()),
        Voice("units", "Build a unit-selection voice from one speaker.", trainer => trainer.TrainUnits()),
        Style(),
        Script(),
        Lexicon(),
    };

    private static Command Model()
    {
        var manifests = Arguments.Files("manifest", "Lists of recordings with their transcripts.");
        var noise = Arguments.Paths("--noise", "Recordings of noise to mix in, or folders of them.");
        var rooms = Arguments.Paths("--rooms", "Room impulse responses, or folders of them.");
        var updates = Arguments.Number("--updates", "How long to train the network.", ModelRecipe.DefaultUpdates, 1, 1_000_000);
        var senones = Arguments.Number("--senones", "The most tied states.", ModelRecipe.DefaultSenones, SenoneTree.Roots, 8000);
        var plain = new Option<bool>("--no-stress") { Description = "Do not add restyled copies of the speech." };
        var work = Arguments.Path(
            "--work", "A folder for checkpoints; run again to resume. [default: the output's name with .work]");
        var start = Arguments.Path("--from", "A model to train further, instead of starting from nothing.");
        var command = new Command("model", "Train an acoustic model.")
        {
            manifests, noise, rooms, updates, senones, plain, work, start,
        };
        return Writing(command, (parsed, output, monitor) =>
        {
            var paths = parsed.GetRequiredValue(manifests);
            var recipe = new ModelRecipe(
                paths,
                Arguments.Expand(parsed.GetValue(noise)),
                Arguments.Expand(parsed.GetValue(rooms)),
                parsed.GetValue(work) ?? $"{output}.work")
            {
                Updates = parsed.GetValue(updates),
                Senones = parsed.GetValue(senones),
                Start = parsed.GetValue(start) is { } model ? AcousticModel.Load(model) : null,
                AddsStress = !parsed.GetValue(plain),
            };
            new ModelTrainer(recipe, monitor).Train().Save(output);
        });
    }

    private static Command Voice(string name, string description, Func<VoiceTrainer, Voice> train)
    {
        var manifests = Arguments.Files("manifest", "Lists of the speaker's recordings with their transcripts.");
        return Writing(
            new Command(name, description) { manifests },
            (parsed, output, monitor) =>
                train(new VoiceTrainer(VoiceCorpus.Load(parsed.GetRequiredValue(manifests), monitor), monitor)).Save(output));
    }

    private static Command Style()
    {
        var tables = Arguments.Files("pairs", "Tables with the columns neutral, stressed, style and speaker.");
        var voices = Arguments.Paths("--neutral", "Manifests of more neutral speech, which steady the classifier.");
        return Writing(new Command("style", "Learn the stressed styles and their classifier.")
        {
            tables,
            voices,
        }, (parsed, output, monitor) =>
        {
            List<StressPair> pairs = [.. parsed.GetRequiredValue(tables).SelectMany(table => StressPair.LoadAll(table, monitor))];
            StyleTrainer.Train(pairs, StyleTrainer.SampleVoices(parsed.GetValue(voices) ?? [], monitor)).Save(output);
        });
    }

    private static Command Script()
    {
        var texts = Arguments.Files("text", "Text files with one sentence to a line.");
        var count = Arguments.Number("--sentences", "How many to choose.", 500, 1, 100_000);
        return Writing(new Command("script", "Choose the sentences to record for a voice, and write their manifest.")
        {
            texts,
            count,
        }, (parsed, output, _) =>
        {
            var lines = parsed.GetRequiredValue(texts)
                .SelectMany(path => InputFile.ReadText(path, 64 << 20).Split('\n', StringSplitOptions.TrimEntries));
            var rows = CorpusDesigner.Choose(lines)
                .Take(parsed.GetValue(count))
                .Select((text, i) => new Utterance($"{i + 1:0000}.wav", "me", text));
            Manifest.Write(output, rows);
        });
    }

    private static Command Lexicon()
    {
        var dictionary = new Argument<string>("dictionary") { Description = "Pronunciations in CMUdict's form." };
        return Writing(
            new Command("lexicon", "Write OUTPUT.dictionary and OUTPUT.spelling, the files that a build embeds.") { dictionary },
            (parsed, output, monitor) => LexiconTrainer.Run(parsed.GetRequiredValue(dictionary), output, monitor));
    }

    private static Command Writing(Command command, Action<ParseResult, string, TrainingMonitor> train)
    {
        var output = Arguments.Path("--output", "The file to write.", required: true);
        command.Add(output);
        command.SetAction((parsed, cancellation) =>
        {
            var path = parsed.GetRequiredValue(output);
            AtomicFile.CheckWritable(path);
            return ProgressDisplay.RunAsync(monitor => train(parsed, path, monitor), cancellation);
        });
        return command;
    }
}
