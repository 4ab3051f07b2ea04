using System.CommandLine;
using System.CommandLine.Parsing;
using Readback.Decoding;
using Readback.Modeling;

namespace Readback.Cli;

/// <summary>The options of every command that recognises.</summary>
internal sealed class RecognitionArguments
{
    private readonly Option<string> grammar;
    private readonly Option<string> lexicon = Arguments.Lexicon();
    private readonly Option<string> model = Arguments.Model();
    private readonly Option<string> profile = Arguments.Path("--profile", "A speaker's profile, from readback adapt.");
    private readonly Option<Scorer> scorer = Arguments.Choice("--scorer", "What judges the sounds.", Enum.GetValues<Scorer>());
    private readonly Option<float> sensitivity = Arguments.Number("--sensitivity", "Higher accepts more.", 0.5f, 0, 1);
    private readonly Option<string> wake = new("--wake")
    {
        Description = "Words that must come before every command.",
        HelpName = "phrase",
    };

    public RecognitionArguments(Command command, bool needsGrammar)
    {
        grammar = Arguments.Path(
            "--grammar", $"A grammar, in JSGF or SRGS XML.{(needsGrammar ? "" : " [default: the demo's]")}", needsGrammar);
        foreach (var option in (Option[])[grammar, lexicon, model, profile, scorer, sensitivity, wake])
            command.Add(option);
    }

    /// <summary>
    /// Opening the models is much of the start-up, and another core can do it while this one reads the grammar.
    /// </summary>
    public static void Preload() =>
        _ = Task.Run(() => (new FrontEnd(AcousticModel.English.FrontEnd), PronouncingDictionary.English));

    /// <summary>An option that was given, and that a server cannot honour.</summary>
    public string? LocalOnlyOption(CommandResult result) =>
        result.GetResult(profile) is not null ? profile.Name
        : result.GetResult(scorer) is { Tokens: [var name] } && !name.Value.Equals("jud", StringComparison.OrdinalIgnoreCase)
            ? $"{scorer.Name} {name.Value}"
            : null;

    public Lexicon? Lexicon(ParseResult parsed) => parsed.GetValue(lexicon) is { } path ? Modeling.Lexicon.Load(path) : null;

    public Grammar Grammar(ParseResult parsed) => parsed.GetValue(grammar) is { } path
        ? Decoding.Grammar.Load(path, Lexicon(parsed))
        : Decoding.Grammar.Parse(DemoScript.Grammar, Lexicon(parsed));

    public RecognizerOptions Options(ParseResult parsed) => new()
    {
        Model = parsed.GetValue(model) is { } path ? AcousticModel.Load(path) : null,
        Profile = parsed.GetValue(profile) is { } file ? SpeakerProfile.Load(file) : null,
        Scorer = parsed.GetValue(scorer),
        Sensitivity = parsed.GetValue(sensitivity),
        WakePhrase = parsed.GetValue(wake),
    };
}
