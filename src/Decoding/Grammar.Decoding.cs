using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Readback.Modeling;

namespace Readback.Decoding;

// The members of a grammar that need the decoder's types. The rest is in the folder Grammars, which may not use those.
public sealed partial class Grammar
{
    private readonly ConditionalWeakTable<SenoneTree, ConcurrentDictionary<GraphKey, CommandGraph>> graphs = [];

    /// <summary>What some text would mean if it were said, which tests a grammar without audio.</summary>
    /// <param name="text">One command, without courtesies. Case and punctuation do not count, and it may have numerals.</param>
    /// <returns>An accepted command whose times are all zero, or null if the grammar does not hold the text.</returns>
    /// <exception cref="GrammarException">A script of the grammar fails on it.</exception>
    public VoiceCommand? Match(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var heard = TypedPhrase.Find(this, text);
        var meaning = heard is null ? null : PhraseInterpreter.Interpret(
            Automaton, heard.ConvertAll(one => one.Word), heard.ConvertAll(one => one.Spoken));
        if (heard is null || meaning is null)
            return null;

        var words =
            from one in heard.Index()
            let isGarbage = one.Item.Word == WordGraph.Garbage
            where !isGarbage || meaning.SlotWords.Contains(one.Index)
            select new RecognizedWord { Text = one.Item.Spoken, IsGuess = isGarbage, Confidence = 1 };
        return new VoiceCommand
        {
            IsAccepted = true,
            Confidence = 1,
            Intent = meaning.Intent,
            Slots = meaning.Slots,
            SlotConfidences = meaning.Slots.ToDictionary(slot => slot.Key, _ => 1f),
            Values = meaning.Values,
            Semantics = meaning.Semantics,
            Words = meaning.Respell([.. words]),
        };
    }

    /// <summary>The graph to search with a model, built once however many recognisers and profiles use it.</summary>
    internal CommandGraph GraphFor(AcousticModel model, string? wakePhrase, bool anywhere = false) =>
        graphs.GetOrCreateValue(model.Tree).GetOrAdd(new GraphKey(wakePhrase ?? "", anywhere), _ =>
        {
            var phrases = Array.ConvertAll(WakePhrasesIn(wakePhrase?.ToLowerInvariant()), WordsOf);
            if (phrases.SelectMany(words => words).FirstOrDefault(word => !Lexicon.CanPronounce(word)) is { } unsayable)
                throw new ReadbackException($"wake phrase: {Lexicon.FaultOf(unsayable)}");
            return WithinLimits(
                () => new CommandGraph(new UtteranceGraph(Words, phrases, anywhere ? null : Courtesies), Lexicon, model));
        });

    private sealed record GraphKey(string WakePhrase, bool Anywhere);
}
