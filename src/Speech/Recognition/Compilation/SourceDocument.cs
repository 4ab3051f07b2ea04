using Readback.Speech.Recognition.SrgsGrammar;

namespace Readback.Speech.Recognition;

/// <summary>A document that a grammar is being made of, and where the names in it lead.</summary>
internal sealed class SourceDocument
{
    private readonly Dictionary<string, SrgsRule> rules = [];

    /// <param name="baseUri">It overrules the document's own base.</param>
    public SourceDocument(SrgsDocument document, Uri? baseUri = null)
    {
        Document = document;
        BasePath = (baseUri ?? document.XmlBase) is { } uri && (!uri.IsAbsoluteUri || uri.IsFile)
            ? Documents.PathOf(uri.OriginalString, document.Path)
            : document.Path;
        foreach (var rule in document.RulesInUse())
        {
            if (!rules.TryAdd(rule.Id, rule))
                throw Fault($"there are two rules called '{rule.Id}'");
        }

        if (document.Mode == SrgsGrammarMode.Dtmf)
            throw Unsupported.Dtmf();
        if (document.Script is not null || document.CodeBehind.Count > 0 || rules.Values.Any(rule => rule.HasCode))
            throw Unsupported.Code();
        var elements = rules.Values.SelectMany(rule => rule.Descendants()).ToList();
        Scripts = [.. elements.OfType<SrgsSemanticInterpretationTag>().Select(tag => tag.Script)];
        if (HasScripts && elements.Exists(element => element is SrgsNameValueTag))
            throw Fault("it has both scripts and constant values; give the values in scripts too");
    }

    public SrgsDocument Document { get; }

    /// <inheritdoc cref="Documents.PathOf" path="/param[@name='basePath']/node()"/>
    public string? BasePath { get; }

    /// <summary>Those of its rules.</summary>
    public string[] Scripts { get; }

    public bool HasScripts => Scripts.Length > 0;

    public SrgsRule? Find(string id) => rules.GetValueOrDefault(id);

    /// <summary>A rule that may be used from outside: a public one, or the root, which needs no name.</summary>
    public SrgsRule? FindEntry(string? id) => id is null || id == Document.Root?.Id
        ? Document.Root
        : Find(id) is { Scope: SrgsRuleScope.Public } rule ? rule : null;

    public string MissingEntry(string? id) =>
        $"{Document.Name}: {(id is null ? "it has no root rule, so one must be named" : $"it has no public rule '{id}'")}";

    public FormatException Fault(string cause, Exception? inner = null) => new($"{Document.Name}: {cause}", inner);
}
