using System.Xml.Linq;
using Readback.Decoding;

namespace Readback.Speech.Recognition;

/// <summary>
/// A grammar as SRGS for the library. Its slots are flat text, so each word and each piece of semantics is tagged with the number
/// of a step instead. The values of that one slot are then the path that a phrase took, from which its result is built.
/// </summary>
/// <param name="Id">Unique in the process, and so are the names of the rules.</param>
/// <param name="Root">Refers to the rule to listen for.</param>
/// <param name="Rules">Holds the rules. It is only ever copied, so threads can share it.</param>
/// <param name="Lexicon">Its own pronunciations, as lines.</param>
internal sealed record Translation(int Id, XElement Root, XElement Rules, string Lexicon, IReadOnlyList<Step> Steps)
{
    public const string StepSlot = "step";

    /// <summary>Tells a step's number from dictated words, which go into the same slot.</summary>
    private const char NumberMark = '_';

    /// <summary>How each word is written where it first occurs, by its folded form.</summary>
    public Dictionary<string, string> Spellings => field ??= Steps.OfType<Step.Words>().SelectMany(words => words.Tokens)
        .DistinctBy(token => Tokens.Fold(token.Text)).ToDictionary(token => Tokens.Fold(token.Text), token => token.Shown);

    public static string TagOf(int step) => $"{StepSlot}={NumberMark}{step}";

    public static XElement Special(string rule) => new("ruleref", new XAttribute("special", rule));

    public Step[] PathOf(VoiceCommand command) => [.. command.GetAll<string>(StepSlot).Select(StepOf)];

    private Step StepOf(string value) => value is [NumberMark, .. var digits] && int.TryParse(digits, out var step)
        ? Steps[step]
        : new Step.Words(Array.ConvertAll(value.Split(' '), word => new Token(word)));
}

/// <summary>One word of a result, as the grammar has it.</summary>
internal sealed record Token(string Text, string? Display = null, string? Pronunciation = null)
{
    public static Token Wildcard { get; } = new("...");

    public string Shown => Display ?? Text;
}

/// <summary>Something that a path through a grammar passes.</summary>
internal abstract record Step
{
    public sealed record Words(Token[] Tokens) : Step;

    /// <param name="Name">If null, the value is that of the key around it.</param>
    public sealed record Constant(string? Name, object? Value) : Step;

    /// <summary>The start of a part that has a key, or scripts, or both.</summary>
    public sealed record Open(string? Key, SemanticScripts? Scripts) : Step;

    public sealed record Close : Step;
}
