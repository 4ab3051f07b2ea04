using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>The commands to listen for, written in JSGF. Immutable, and safe to share between threads.</summary>
public sealed class Grammar
{
    private const int MostBytes = 4 << 20;

    private readonly string source;
    private readonly Lexicon lexicon;
    private readonly RuleAutomaton automaton;
    private readonly ConditionalWeakTable<AcousticModel, ConcurrentDictionary<string, CommandGraph>> graphs = [];

    private Grammar(string text, string source, Lexicon? lexicon)
    {
        if (text.Length > MostBytes)
            throw new ReadbackException($"{source}: it is over the limit of {MostBytes >> 20} MB");
        this.source = source;
        this.lexicon = lexicon ?? Lexicon.English;
        automaton = WithinLimit(() => new RuleAutomaton(JsgfParser.Parse(text, source), source));
        Words = WithinLimit(() => Determinizer.Run(automaton));

        if (!Words.States.Any(state => state.Arcs.Any(arc => Words.States[arc.To].IsFinal)))
            throw new GrammarException(new Place(source, 1, 1), "no public rule matches any words");
        if (automaton.Nodes.Select(node => node.Word)
            .LastOrDefault(word => word is not null && !this.lexicon.CanPronounce(word.Text)) is { } unsayable)
            throw new GrammarException(
                unsayable.Place, $"'{unsayable.Text}' cannot be pronounced; spell it in English or add it to a lexicon");
    }

    internal WordGraph Words { get; }

    /// <summary>Compiles a grammar from its text.</summary>
    /// <param name="lexicon">Your own pronunciations, if any.</param>
    /// <exception cref="GrammarException">The text has a fault.</exception>
    /// <exception cref="ReadbackException">The grammar is too large.</exception>
    public static Grammar Parse(string text, Lexicon? lexicon = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        return new Grammar(text, "grammar", lexicon);
    }

    /// <summary>Compiles a grammar from a file.</summary>
    /// <param name="lexicon">Your own pronunciations, if any.</param>
    /// <exception cref="GrammarException">The text has a fault.</exception>
    /// <exception cref="ReadbackException">The file cannot be read, or the grammar is too large.</exception>
    public static Grammar Load(string path, Lexicon? lexicon = null) => new(InputFile.ReadText(path, MostBytes), path, lexicon);

    /// <inheritdoc cref="PhraseInterpreter.Interpret"/>
    internal Meaning? Interpret(IReadOnlyList<string> words) => PhraseInterpreter.Interpret(automaton, words);

    /// <summary>The graph to search with a model, built once however many recognisers use it.</summary>
    internal CommandGraph GraphFor(AcousticModel model, string? wakePhrase) => graphs.GetOrCreateValue(model)
        .GetOrAdd(wakePhrase ?? "", phrase =>
    {
        var wakeWords = phrase.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        if (wakeWords.FirstOrDefault(word => !lexicon.CanPronounce(word)) is { } unsayable)
            throw new ReadbackException($"wake phrase: '{unsayable}' cannot be pronounced");
        return WithinLimit(() => new CommandGraph(Words, wakeWords, lexicon, model));
    });

    private T WithinLimit<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (GraphTooLargeException error)
        {
            throw new ReadbackException($"{source}: {error.Message}", error);
        }
    }
}
