using System.Collections.ObjectModel;

namespace Readback.Speech.Recognition.SrgsGrammar;

public enum SrgsRuleScope { Public, Private }

/// <summary>A named sequence. A grammar is refused if one of its rules has .NET code, or names handlers in such code.</summary>
public class SrgsRule
{
    public SrgsRule(string id) => Id = id;

    public SrgsRule(string id, params SrgsElement[] elements)
        : this(id) => Array.ForEach(Require.NotNull(elements), Add);

    public string Id
    {
        get;
        set => field = Require.SomeText(value) is var id and not ("NULL" or "VOID" or "GARBAGE")
            && id.All(sign => char.IsLetterOrDigit(sign) || sign is '_' or '-' or '.')
                ? id
                : throw new FormatException($"'{value}' cannot be the id of a rule");
    }

    public SrgsRuleScope Scope { get; set => field = Require.Defined(value); } = SrgsRuleScope.Private;

    public Collection<SrgsElement> Elements { get; } = [];

    public string? BaseClass { get; set; }

    public string Script { get; set; } = "";

    public string? OnInit { get; set; }

    public string? OnParse { get; set; }

    public string? OnError { get; set; }

    public string? OnRecognition { get; set; }

    internal bool HasCode => string.Concat(BaseClass, Script, OnInit, OnParse, OnError, OnRecognition).Length > 0;

    public void Add(SrgsElement element) => Elements.Add(Require.NotNull(element));

    /// <summary>All the elements in it, at any depth.</summary>
    internal List<SrgsElement> Descendants()
    {
        var (found, seen) = (new List<SrgsElement>(Elements), new HashSet<SrgsElement>(Elements));
        for (var i = 0; i < found.Count; i++)
        {
            IEnumerable<SrgsElement> children = found[i] switch
            {
                SrgsItem item => item.Elements,
                SrgsOneOf choice => choice.Items,
                _ => [],
            };
            found.AddRange(children.Where(seen.Add));
        }

        return found;
    }
}

/// <summary>A document's rules, by their ids.</summary>
public sealed class SrgsRulesCollection : KeyedCollection<string, SrgsRule>
{
    public void Add(params SrgsRule[] rules) => Array.ForEach(Require.NoNulls(rules), base.Add);

    protected override string GetKeyForItem(SrgsRule rule) => Require.NotNull(rule).Id;
}
