namespace Readback.Decoding;

/// <summary>One grammar of a <see cref="GrammarSet"/>.</summary>
internal sealed record NamedGrammar(string Name, Grammar Grammar, bool IsEnabled);

/// <summary>What a decoder listens for, for a time. Immutable. Each result is marked with the one that it came from.</summary>
/// <param name="grammar">The one enabled member, or the <see cref="GrammarUnion"/> of those that are.</param>
internal sealed class ListeningContext(Grammar grammar)
{
    private static int lastId;

    public Grammar Grammar => grammar;

    /// <summary>Stands for it between a client and a server.</summary>
    public int Id { get; init; } = Interlocked.Increment(ref lastId);

    /// <summary>The application's grammars, whether switched on or off.</summary>
    public IReadOnlyList<NamedGrammar> Members { get; init; } = [new(GrammarSet.MainName, grammar, IsEnabled: true)];

    /// <summary>Whether every member is switched off, so that <see cref="Grammar"/> only holds a place.</summary>
    public bool IsOff { get; init; }

    /// <summary>Whether it is for the answer to a question, which needs no wake phrase and does not wait its turn.</summary>
    public bool IsFollowUp { get; init; }

    /// <summary>The result with the name of the member that it matched, and the intent as that member has it.</summary>
    public VoiceCommand Attribute(VoiceCommand result)
    {
        if (IsFollowUp || result.Intent.Length == 0)
            return result;
        NamedGrammar[] enabled = [.. Members.Where(member => member.IsEnabled)];
        var (part, intent) = enabled is [var only] && only.Grammar == grammar
            ? (0, result.Intent)
            : GrammarUnion.SplitIntent(result.Intent);
        return new VoiceCommand(result)
        {
            GrammarName = enabled.ElementAtOrDefault(part)?.Name ?? "",
            Intent = intent,
            Alternatives = [.. result.Alternatives.Select(Attribute)],
        };
    }
}
