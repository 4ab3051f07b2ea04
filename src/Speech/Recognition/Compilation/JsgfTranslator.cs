using System.Diagnostics;
using System.Globalization;
using System.Text;
using Readback.Speech.Recognition.SrgsGrammar;

namespace Readback.Speech.Recognition;

/// <summary>Makes the <see cref="Translation"/> of one rule, and of all that it uses, in whatever file.</summary>
internal sealed class JsgfTranslator
{
    private const int MaxFiles = 100;

    /// <summary>JSGF has no counts, so repeats are written out. More optional ones than this become a loop.</summary>
    private const int MaxWrittenRepeats = 100;

    private const int MaxRequiredRepeats = 1000;

    private static int count;

    private readonly int id = Interlocked.Increment(ref count);
    private readonly StringBuilder rules = new();
    private readonly StringBuilder lexicon = new();
    private readonly List<Step> steps = [];
    private readonly Dictionary<string, SourceDocument> files = [];
    private readonly Dictionary<Use, string> names = [];
    private readonly Queue<Use> unwritten = [];
    private readonly Dictionary<SrgsRule, SemanticScripts> scripts = [];
    private readonly HashSet<string> literals = [];
    private int ruleCount;

    /// <exception cref="FormatException">The grammar has a fault.</exception>
    public static Translation Translate(SourceDocument source, SrgsRule rule) => new JsgfTranslator().Run(source, rule);

    private static string Quoted(string text) =>
        string.Join(' ', Tokens.Sayable(text)) is [_, ..] words ? $"\"{words.Replace("\\", "\\\\")}\"" : "<NULL>";

    private static string Weighted(string item, float weight) => $"/{weight.ToString(CultureInfo.InvariantCulture)}/ {item}";

    /// <summary>
    /// One name of a list that is an emoji, or in another script, must neither spoil the list nor match where nothing is said.
    /// </summary>
    private static bool CanBeSaid(SrgsItem? choice)
    {
        var text = string.Join(' ', choice?.Elements.OfType<SrgsText>().Select(words => words.Text) ?? []);
        var isOnlyText = choice?.Elements.All(part => part is SrgsText or SrgsNameValueTag or SrgsSemanticInterpretationTag);
        if (!Tokens.Split(text).Any(Tokens.IsForeign) && (isOnlyText != true || text.Trim() is "" || Tokens.Sayable(text).Any()))
            return true;
        Trace.TraceWarning("The choice '{0}' cannot be pronounced, and is left out.", text);
        return false;
    }

    private Translation Run(SourceDocument source, SrgsRule rule)
    {
        Admit(source.Document.Path ?? "", source);
        var root = Write(NewName(rule.Id), Reference(source, rule, key: null, isInScripts: false));
        while (unwritten.TryDequeue(out var use))
            Write(names[use], Sequence(use.Rule.Elements, use, depth: 0));
        return new Translation(id, root, rules.ToString(), lexicon.ToString(), steps);
    }

    private SourceDocument Admit(string path, SourceDocument source)
    {
        foreach (var name in source.Document.Lexicons)
            lexicon.Append(PronunciationLexicon.Read(Documents.PathOf(name, source.BasePath)));
        literals.UnionWith(source.Scripts.Concat(source.Document.HeaderTags).SelectMany(SemanticScripts.LiteralsOf));
        return files[path] = source;
    }

    private string NewName(string ruleId) => $"<{string.Concat(ruleId.Where(char.IsLetterOrDigit))}_{id}_{ruleCount++}>";

    /// <summary>Returns the rule's name.</summary>
    private string Write(string name, string body)
    {
        rules.Append(name).Append(" = ").Append(body).Append(";\n");
        return name;
    }

    private string Tagged(string item, Step step)
    {
        steps.Add(step);
        return $"{item} {Translation.TagOf(steps.Count - 1)}";
    }

    private string Sequence(IEnumerable<SrgsElement> elements, Use use, int depth)
    {
        if (depth > Documents.MaxDepth)
            throw use.Source.Fault($"'{use.Rule.Id}' holds itself, or is nested deeper than the limit of {Documents.MaxDepth}");
        var items = elements.Select(element => Element(element, use, depth + 1)).OfType<string>();
        return string.Join(' ', items.DefaultIfEmpty("<NULL>"));
    }

    /// <summary>Null for what takes no part in the path.</summary>
    private string? Element(SrgsElement element, Use use, int depth) => element switch
    {
        SrgsText text => Words(Quoted(text.Text), text.Text),
        SrgsSubset subset => Words(Subsets.Write([.. Tokens.Sayable(subset.Text)], subset.MatchingMode, Quoted), subset.Text),
        SrgsToken token =>
            Tagged(Pronounced(token, use.Source), new Step.Words([new(token.Text, token.Display, token.Pronunciation)])),
        SrgsItem item => Repeated(item, use, depth),
        SrgsOneOf choice => Choice(choice, use, depth),
        SrgsRuleRef { Special: "GARBAGE" } => Tagged("<GARBAGE>", new Step.Words([Token.Wildcard])),
        SrgsRuleRef { Special: { } special } => $"<{special}>",
        SrgsRuleRef reference => Reference(reference, use),
        SrgsNameValueTag tag when !use.IsInScripts => Tagged("<NULL>", new Step.Constant(tag.Name, tag.Value)),
        SrgsNameValueTag or SrgsSemanticInterpretationTag => null,
        _ => throw Unsupported.Element(element),
    };

    private string Words(string item, string text) =>
        Tagged(item, new Step.Words(Array.ConvertAll(Tokens.Split(text), word => new Token(word))));

    /// <summary>A lexicon holds single words, so a token of several is also heard as one, with its sounds.</summary>
    private string Pronounced(SrgsToken token, SourceDocument source)
    {
        if (token.Pronunciation is null)
            return Quoted(token.Text);
        var word = Tokens.Fold(token.Text);
        foreach (var sounds in token.Pronunciation.Split(';', StringSplitOptions.RemoveEmptyEntries))
            lexicon.Append(Phones.LexiconLine(word, sounds, source.Document.PhoneticAlphabet.ToString()));
        return word.Length == token.Text.Length ? Quoted(token.Text) : $"({Quoted(token.Text)} | {Quoted(word)})";
    }

    private string Choice(SrgsOneOf choice, Use use, int depth)
    {
        var isWeighted = choice.Items.Any(item => item?.Weight != 1);
        var alternatives =
            from item in choice.Items
            where CanBeSaid(item)
            let text = Sequence([item], use, depth)
            select isWeighted ? Weighted(text, item.Weight) : text;
        return $"({string.Join(" | ", alternatives.DefaultIfEmpty("<VOID>"))})";
    }

    private string Repeated(SrgsItem item, Use use, int depth)
    {
        var (content, min, max) = (Sequence(item.Elements, use, depth), item.MinRepeat, item.MaxRepeat);
        if (min > MaxRequiredRepeats)
            throw use.Source.Fault($"the rule '{use.Rule.Id}' needs more repeats than the limit of {MaxRequiredRepeats}");
        if (max == 0)
            return "<NULL>";

        var (once, required) = (max == 1 ? content : Write(NewName(use.Rule.Id), content), Math.Max(min, 1));
        var further = max - required > MaxWrittenRepeats
            ? $" {once}*"
            : string.Concat(Enumerable.Repeat($" [{once}", max - required)) + new string(']', max - required);
        var said = string.Join(' ', Enumerable.Repeat(once, required)) + further;
        return min > 0 ? said
            : item.RepeatProbability == SrgsItem.EvenChance ? $"[{said}]"
            : $"({Weighted(said, item.RepeatProbability)} | {Weighted("<NULL>", 1 - item.RepeatProbability)})";
    }

    private string Reference(SrgsRuleRef reference, Use use)
    {
        if (reference.Params is not null)
            throw Unsupported.Code();
        if (reference.Target!.StartsWith("grammar:dictation", StringComparison.OrdinalIgnoreCase))
            throw Unsupported.Dictation();

        var parts = reference.Target.Split('#', 2);
        var (source, ruleId) = (parts[0].Length == 0 ? use.Source : Load(parts[0], use.Source), parts.ElementAtOrDefault(1));
        var rule = source == use.Source && ruleId is not null
            ? source.Find(ruleId) ?? throw source.Fault($"the rule '{use.Rule.Id}' uses '{ruleId}', which is not defined")
            : source.FindEntry(ruleId) ?? throw new FormatException(source.MissingEntry(ruleId));
        return Reference(source, rule, reference.SemanticKey, use.IsInScripts);
    }

    /// <summary>Once within a document that has scripts, all the semantics are theirs, and only the words are followed.</summary>
    private string Reference(SourceDocument source, SrgsRule rule, string? key, bool isInScripts)
    {
        var use = new Use(source, rule, isInScripts || source.HasScripts);
        if (!names.TryGetValue(use, out var name))
        {
            names[use] = name = NewName(rule.Id);
            unwritten.Enqueue(use);
        }

        if (isInScripts || (key is null && !source.HasScripts))
            return name;
        if (source.HasScripts && !scripts.ContainsKey(rule))
            scripts[rule] = new SemanticScripts(source, rule, literals);
        var open = Tagged("<NULL>", new Step.Open(key, scripts.GetValueOrDefault(rule)));
        return $"{open} {name} {Tagged("<NULL>", new Step.Close())}";
    }

    private SourceDocument Load(string name, SourceDocument user)
    {
        var path = Documents.PathOf(name, user.BasePath);
        if (files.TryGetValue(path, out var known))
            return known;
        if (files.Count >= MaxFiles)
            throw user.Fault($"it uses more files than the limit of {MaxFiles}");
        return File.Exists(path)
            ? Admit(path, new SourceDocument(new SrgsDocument(path)))
            : throw user.Fault($"it uses the file '{path}', which is not there");
    }

    private sealed record Use(SourceDocument Source, SrgsRule Rule, bool IsInScripts);
}
