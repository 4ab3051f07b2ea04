using System.CommandLine;
using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;
using Readback.Moonshine;
using Readback.Synthesis;
using Readback.Training;

namespace Readback.Cli;

/// <summary><c>readback train</c>, with a subcommand for each kind of file.</summary>
internal static class TrainCommand
{
    public static Command Create() => new("train", "Train a model, a voice or the styles.")
    {
        Model(),
        Network(),
        Verifier(),
        Rescorer(),
        Endpointer(),
        ParametricVoice(),
        Voice(
            new Command("units", "Build a unit-selection voice from one speaker."),
            (_, trainer) => trainer.TrainUnits(trainer.TrainParametric().Models)),
        Style(),
        Script(),
        RecordCommand.Create(),
        Lexicon(),
    };

    private static Command Model()
    {
        var updates = Updates();
        var start = Arguments.Path("--from", "A model to train further, instead of starting from nothing.");
        var command = new Command("model", "Train an acoustic model.") { updates, start };
        var recipe = new RecipeArguments(command);
        return Writing(command, (parsed, output, monitor) =>
        {
            var from = parsed.GetValue(start) is { } model ? AcousticModel.Load(model) : null;
            new ModelTrainer(recipe.Read(parsed, output) with { Updates = parsed.GetValue(updates), Start = from }, monitor)
                .Train().Save(output);
        });
    }

    private static Command Network()
    {
        var (model, updates) = (Arguments.Model(), Updates());
        var keep = Arguments.Number("--keep", "The percentage of the old weights to average with the new.", 0, 0, 100);
        var command = new Command("network", "Train a model's local network further, and nothing else.") { model, updates, keep };
        var recipe = new RecipeArguments(command);
        return Writing(command, (parsed, output, monitor) =>
        {
            var start = LoadOrBuiltIn(parsed.GetValue(model));
            new ModelTrainer(recipe.Read(parsed, output) with { Updates = parsed.GetValue(updates), Start = start }, monitor)
                .TrainNetworkOf(start, parsed.GetValue(keep) / 100f).Save(output);
        });
    }

    private static Command Verifier()
    {
        var model = Arguments.Model();
        var scenes = Arguments.Number("--scenes", "How many to learn from.", ModelRecipe.DefaultVerifierScenes, 1, 1_000_000);
        var local = new Option<bool>("--local") { Description = "Leave the server's as it is, as after train network." };
        var command = new Command("verifier", "Refit a model's decision to accept or reject.") { model, scenes, local };
        var recipe = new RecipeArguments(command);
        return Writing(command, (parsed, output, monitor) =>
        {
            var start = LoadOrBuiltIn(parsed.GetValue(model));
            new ModelTrainer(recipe.Read(parsed, output) with { Start = start }, monitor)
                .FitVerifier(start, parsed.GetValue(scenes), keepsRemote: parsed.GetValue(local)).Save(output);
        });
    }

    private static Command Rescorer()
    {
        var (model, folder) =
            (Arguments.Model(), Arguments.Path("--rescorer", "Its folder, if it is not where download puts it."));
        var scenes = Arguments.Number("--scenes", "How many to learn from.", ModelRecipe.DefaultRescoredScenes, 1, 1_000_000);
        var command = new Command("rescorer", "Refit the weight that a model gives to the rescorer.") { model, folder, scenes };
        var recipe = new RecipeArguments(command);
        return Writing(command, (parsed, output, monitor) =>
        {
            var start = LoadOrBuiltIn(parsed.GetValue(model));
            using var rescorer = MoonshineRescorer.Load(parsed.GetValue(folder));
            new ModelTrainer(recipe.Read(parsed, output) with { Start = start }, monitor)
                .FitRescored(start, rescorer, parsed.GetValue(scenes)).Save(output);
        });
    }

    private static Command Endpointer()
    {
        var manifests = Arguments.Files("manifest", "Lists of recordings, each of one whole utterance, with their transcripts.");
        return Writing(
            new Command("endpointer", "Learn how a speaker sounds who has finished, for a build to embed.") { manifests },
            (parsed, output, monitor) => FinalityTrainer.Train(parsed.GetRequiredValue(manifests), monitor).Save(output));
    }

    private static Command ParametricVoice()
    {
        var formants = Arguments.Number("--formants", "A factor on the speaker's formant frequencies.", 1f, 0.8f, 1.25f);
        return Voice(
            new Command("voice", "Train a parametric voice on one speaker.") { formants },
            (parsed, trainer) => trainer.TrainParametric(parsed.GetValue(formants)));
    }

    private static Command Voice(Command command, Func<ParseResult, VoiceTrainer, Voice> train)
    {
        var manifests = Arguments.Files("manifest", "Lists of the speaker's recordings with their transcripts.");
        command.Add(manifests);
        return Writing(command, (parsed, output, monitor) =>
        {
            var phrases = VoiceCorpus.Load(parsed.GetRequiredValue(manifests), monitor);
            train(parsed, new VoiceTrainer(phrases, monitor)).Save(output);
        });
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

    private static Option<int> Updates() =>
        Arguments.Number("--updates", "How long to train the network.", ModelRecipe.DefaultUpdates, 1, 1_000_000);

    private static AcousticModel LoadOrBuiltIn(string? path) => path is null ? AcousticModel.English : AcousticModel.Load(path);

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
