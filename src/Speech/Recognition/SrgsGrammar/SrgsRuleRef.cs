namespace Readback.Speech.Recognition.SrgsGrammar;

/// <summary>A use of a rule of this document, or of another file.</summary>
public class SrgsRuleRef : SrgsElement
{
    public static readonly SrgsRuleRef Null = new("NULL");
    public static readonly SrgsRuleRef Void = new("VOID");
    public static readonly SrgsRuleRef Garbage = new("GARBAGE");

    /// <summary>Any words. It needs <see cref="SpeechDefaults.Rescorer"/>.</summary>
    public static readonly SrgsRuleRef Dictation = new(new Uri("grammar:dictation"));

    /// <summary>Letters, by their names or by the spelling alphabet.</summary>
    public static readonly SrgsRuleRef MnemonicSpelling = new(new Uri("grammar:dictation#spelling"));

    public SrgsRuleRef(SrgsRule rule) => Rule = Require.NotNull(rule);

    public SrgsRuleRef(SrgsRule rule, string semanticKey)
        : this(rule) => SemanticKey = Require.SomeText(semanticKey);

    public SrgsRuleRef(SrgsRule rule, string semanticKey, string parameters)
        : this(rule, semanticKey) => Params = Require.SomeText(parameters);

    public SrgsRuleRef(Uri uri) => Target = Require.NotNull(uri).OriginalString;

    public SrgsRuleRef(Uri uri, string rule) => Target = $"{Require.NotNull(uri).OriginalString}#{Require.SomeText(rule)}";

    public SrgsRuleRef(Uri uri, string rule, string semanticKey)
        : this(uri, rule) => SemanticKey = Require.SomeText(semanticKey);

    public SrgsRuleRef(Uri uri, string rule, string semanticKey, string parameters)
        : this(uri, rule, semanticKey) => Params = Require.SomeText(parameters);

    private SrgsRuleRef(string special) => Special = special;

    public Uri? Uri => Target is null ? null : new Uri(Target, UriKind.RelativeOrAbsolute);

    public string? SemanticKey { get; internal init; }

    /// <summary>Arguments for .NET code in a grammar. A grammar that has them is refused.</summary>
    public string? Params { get; internal init; }

    internal SrgsRule? Rule { get; }

    internal string? Special { get; }

    /// <summary>A file, a "#" and a rule, or both. Null if it is special.</summary>
    internal string? Target => Rule is null ? field : $"#{Rule.Id}";

    internal bool IsDictation => NamesDictation(Target);

    internal bool IsSpelling => Target?.Equals(MnemonicSpelling.Target, StringComparison.OrdinalIgnoreCase) == true;

    internal static bool NamesDictation(string? uri) =>
        uri?.StartsWith("grammar:dictation", StringComparison.OrdinalIgnoreCase) == true;
}
