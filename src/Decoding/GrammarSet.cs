using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// The grammars that a recogniser listens for at once, each switched on and off by its name. A phrase that two of them hold goes
/// to the one that was added first. Any thread may make a change, and does the work of compiling it. A command that is under way
/// is finished by the grammars that it began in, unless all are switched off.
/// </summary>
public sealed class GrammarSet
{
    /// <summary>The name of the grammar that the recogniser was made with. It can be switched off, but not removed.</summary>
    public const string MainName = "main";

    /// <summary>An application goes to and fro between a few combinations, which need not be compiled each time.</summary>
    private const int RememberedUnions = 8;

    private readonly IDecoder decoder;
    private readonly List<Union> unions = [];
    private readonly Lock gate = new();

    internal GrammarSet(IDecoder decoder) => this.decoder = decoder;

    /// <summary>The names of them all, on or off, in the order in which they were added.</summary>
    public IReadOnlyList<string> Names => [.. Members.Select(member => member.Name)];

    /// <inheritdoc cref="Recognizer.Grammar"/>
    internal Grammar Main
    {
        get => Members[0].Grammar;
        set
        {
            ArgumentNullException.ThrowIfNull(value);
            Change([], members => members[0] = members[0] with { Grammar = value });
        }
    }

    private IReadOnlyList<NamedGrammar> Members => decoder.Context.Members;

    /// <summary>Adds a grammar, or replaces the one of that name.</summary>
    /// <exception cref="ReadbackException">Those that are on would be too large together. Nothing is changed.</exception>
    public void Add(string name, Grammar grammar, bool isEnabled = true)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        ArgumentNullException.ThrowIfNull(grammar);
        Change([], members =>
        {
            if (members.FindIndex(member => member.Name == name) is >= 0 and var index)
                members[index] = new NamedGrammar(name, grammar, isEnabled);
            else
                members.Add(new NamedGrammar(name, grammar, isEnabled));
        });
    }

    /// <summary>Forgets a grammar.</summary>
    /// <exception cref="ArgumentException">There is none of that name, or it is the main one.</exception>
    public void Remove(string name)
    {
        if (name == MainName)
            throw new ArgumentException("The main grammar can be switched off, but not removed.", nameof(name));
        Change([name], members => members.RemoveAll(member => member.Name == name));
    }

    /// <summary>Switches some grammars on.</summary>
    /// <exception cref="ArgumentException">There is no grammar of one of the names. Nothing is changed.</exception>
    /// <exception cref="ReadbackException">Those that are on would be too large together. Nothing is changed.</exception>
    public void Enable(params string[] names) => Switch(names, member => member.IsEnabled || names.Contains(member.Name));

    /// <summary>Switches some grammars on and all the others off, in one step.</summary>
    /// <inheritdoc cref="Enable" path="/exception"/>
    public void EnableOnly(params string[] names) => Switch(names, member => names.Contains(member.Name));

    /// <summary>Switches some grammars off. While all are off, nothing is recognised.</summary>
    /// <exception cref="ArgumentException">There is no grammar of one of the names. Nothing is changed.</exception>
    public void Disable(params string[] names) => Switch(names, member => member.IsEnabled && !names.Contains(member.Name));

    /// <summary>Whether there is a grammar of that name, and it is switched on.</summary>
    public bool IsEnabled(string name) => Members.Any(member => member.Name == name && member.IsEnabled);

    /// <summary>The command that some words would be, unless a question is waiting for its answer.</summary>
    internal VoiceCommand? Match(string words) =>
        decoder is { FollowUp: null, Context: var context } && context.Grammar.Match(words) is { } command
            ? context.Attribute(command)
            : null;

    private void Switch(string[] names, Func<NamedGrammar, bool> isToBeOn) => Change(names, members =>
    {
        for (var i = 0; i < members.Count; i++)
            members[i] = members[i] with { IsEnabled = isToBeOn(members[i]) };
    });

    /// <param name="names">Those that must be known.</param>
    private void Change(string[] names, Action<List<NamedGrammar>> edit)
    {
        ArgumentNullException.ThrowIfNull(names);
        lock (gate)
        {
            if (names.Except(Names).ToList() is [var unknown, ..])
                throw new ArgumentException($"No grammar is named '{unknown}'; there are: {string.Join(", ", Names)}.");
            List<NamedGrammar> members = [.. Members];
            edit(members);
            if (!members.SequenceEqual(Members))
                decoder.Context = ContextOf(members);
        }
    }

    /// <summary>The lexicons of them all count, since one that is off may be the one that knows the wake phrase.</summary>
    private ListeningContext ContextOf(List<NamedGrammar> members)
    {
        Grammar[] parts = [.. from member in members where member.IsEnabled select member.Grammar];
        Lexicon[] lexicons = [.. members.Select(member => member.Grammar.Lexicon).Except([Lexicon.English])];
        unions.RemoveAll(union => union.Parts.Except(members.Select(member => member.Grammar)).Any());
        var grammar = parts switch
        {
            [] => decoder.Context.Grammar,
            [var only] when lexicons.All(lexicon => lexicon == only.Lexicon) => only,
            _ => UnionOf(parts, lexicons),
        };
        return new ListeningContext(grammar) { Members = members, IsOff = parts.Length == 0 };
    }

    private Grammar UnionOf(Grammar[] parts, Lexicon[] lexicons)
    {
        var union = unions.Find(known => known.Parts.SequenceEqual(parts) && known.Lexicons.SequenceEqual(lexicons))
            ?? new Union(parts, lexicons, GrammarUnion.Of(parts, Lexicon.Union(lexicons)));
        unions.Remove(union);
        unions.Add(union);
        if (unions.Count > RememberedUnions)
            unions.RemoveAt(0);
        return union.Grammar;
    }

    private sealed record Union(Grammar[] Parts, Lexicon[] Lexicons, Grammar Grammar);
}
