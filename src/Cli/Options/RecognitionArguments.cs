using System.CommandLine;
using System.CommandLine.Parsing;
using Readback.Decoding;
using Readback.Modeling;
using Readback.Moonshine;

namespace Readback.Cli;

/// <summary>The options of every command that recognises.</summary>
internal sealed class RecognitionArguments
{
    private const string NoRescorer = "none";

    private readonly Option<string> grammar = Arguments.Path("--grammar", "A grammar, in JSGF or SRGS XML.");
    private readonly ListOption lists = new();
    private readonly Option<string> lexicon = Arguments.Lexicon();
    private readonly Option<string> model = Arguments.Model();
    private readonly Option<string> profile = Arguments.Path("--profile", "A speaker's profile, from readback adapt.");
    private readonly Option<Scorer> scorer = Arguments.Choice("--scorer", "What scores the phones.", Enum.GetValues<Scorer>());
    private readonly Option<string> rescorer = new("--rescorer")
    {
        Description = "The folder of a second opinion, which also takes dictation. [default: that of readback download, if any]",
        HelpName = $"folder|{NoRescorer}",
    };
    private readonly Option<float> sensitivity = Arguments.Number("--sensitivity", "Higher accepts more.", 0.5f, 0, 1);
    private readonly Option<string> wake = new("--wake")
    {
        Description = "Words that must come before every command.",
        HelpName = "phrase",
    };
    private readonly Option<bool> anywhere = new("--anywhere") { Description = "Spot commands inside other talk too." };

    public RecognitionArguments(Command command, bool needsGrammar)
    {
        grammar.Required = needsGrammar;
        grammar.Description += needsGrammar ? "" : " [default: the demo's]";
        foreach (var option in (Option[])[grammar, lists, lexicon, .. Tuning])
            command.Add(option);
    }

    /// <summary>For a command that gets its grammar in another way.</summary>
    public RecognitionArguments(Command command) => Array.ForEach(Tuning, command.Add);

    private Option[] Tuning => [model, profile, scorer, rescorer, sensitivity, wake, anywhere];

    /// <summary>
    /// Opening the models is much of the start-up, and another core can do it while this one reads the grammar.
    /// </summary>
    public static void Preload() =>
        _ = Task.Run(() => (new FrontEnd(AcousticModel.English.FrontEnd), AcousticModel.English.OpenVocabulary));

    /// <summary>An option that was given, and that a server cannot honour.</summary>
    public string? LocalOnlyOption(CommandResult result) =>
        result.GetResult(profile) is not null ? profile.Name
        : result.GetResult(rescorer) is { Tokens: [{ Value: not NoRescorer }] } ? rescorer.Name
        : result.GetResult(scorer) is { Tokens: [var name] } && !name.Value.Equals("jud", StringComparison.OrdinalIgnoreCase)
            ? $"{scorer.Name} {name.Value}"
            : null;

    public Lexicon? Lexicon(ParseResult parsed) => Arguments.LoadLexicon(parsed, lexicon);

    public Grammar Grammar(ParseResult parsed) => lists.Build(
        parsed.GetValue(grammar) is { } path ? GrammarBuilder.Load(path) : GrammarBuilder.Parse(DemoScript.Grammar),
        parsed,
        Lexicon(parsed));

    public RecognizerOptions Options(ParseResult parsed) => new()
    {
        Model = parsed.GetValue(model) is { } path ? AcousticModel.Load(path) : null,
        Profile = parsed.GetValue(profile) is { } file ? LoadProfile(file) : null,
        Scorer = parsed.GetValue(scorer),
        Rescorer = Usage.ValueOf(parsed, "--server") is null ? LoadRescorer(parsed.GetValue(rescorer)) : null,
        Sensitivity = parsed.GetValue(sensitivity),
        WakePhrase = parsed.GetValue(wake),
        Anywhere = parsed.GetValue(anywhere),
        Logger = Messages.Logger,
    };

    private static MoonshineRescorer? LoadRescorer(string? folder)
    {
        if (folder == NoRescorer || (folder is null && !MoonshineRescorer.IsDownloaded))
            return null;
        var loaded = MoonshineRescorer.Load(folder);
        Messages.Note($"using the rescorer in {folder ?? MoonshineRescorer.DefaultFolder}");
        return loaded;
    }

    private static SpeakerProfile LoadProfile(string path)
    {
        var loaded = SpeakerProfile.Load(path);
        if (loaded.IsOutdated)
            Messages.Note(
                $"{path}: this profile needs an earlier, less accurate model, which is used; enrolling again would be better");
        return loaded;
    }
}
