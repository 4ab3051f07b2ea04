using Readback.Speech.Recognition.SrgsGrammar;

namespace Readback.Speech.Recognition;

/// <summary>Phrases of which one is to be said.</summary>
public class Choices
{
    public Choices()
    {
    }

    public Choices(params string[] phrases) => Add(phrases);

    public Choices(params GrammarBuilder[] alternateChoices) => Add(alternateChoices);

    internal SrgsOneOf OneOf { get; } = new();

    public void Add(params string[] phrases) =>
        Add(Array.ConvertAll(Require.NotNull(phrases), phrase => new GrammarBuilder(phrase)));

    public void Add(params GrammarBuilder[] alternateChoices)
    {
        foreach (var builder in Require.NotNull(alternateChoices))
            OneOf.Add(new SrgsItem([.. Require.NotNull(builder, nameof(alternateChoices)).Elements]));
    }

    public GrammarBuilder ToGrammarBuilder() => new(this);
}
