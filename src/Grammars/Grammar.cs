using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>The commands to listen for, written in JSGF or SRGS XML. Immutable, and safe to share between threads.</summary>
public sealed partial class Grammar
{
    /// <summary>What errors call a grammar that has no file.</summary>
    internal const string Unnamed = "grammar";

    private const string TooManyCapitals = "it has too many words in capitals to listen for each by the spelling alphabet too";

    private static readonly Lazy<WordGraph> DefaultCourtesies = new(
        () => Determinizer.Run(CourtesiesOf([], Lexicon.English, GraphLimit.Full), GraphLimit.Full));

    private readonly string source;
    private readonly WordGraph? ownCourtesies;

    internal Grammar(Func<RuleFile> read, string source, Lexicon? lexicon, GraphLimit limit)
    {
        this.source = source;
        Lexicon = lexicon ?? Lexicon.English;
        var file = WithinLimits(read);
        Rules = WithinLimits(() => Linker.Link(file));
        Intents = [.. Rules.Where(rule => rule.IsPublic).Select(rule => rule.Name)];
        if (Intents.Count == 0)
            throw new GrammarException(
                new Place(source, 1, 1), "there is no public rule; write one as: public <command> = some words;");
        Automaton = WithinLimits(() => new RuleAutomaton(Rules, Lexicon, limit));
        string[] narrowed = Automaton.HasAllReadings ? [] : [$"{source}: {TooManyCapitals}"];
        Warnings = WithinLimits<IReadOnlyList<string>>(() => [.. narrowed, .. Placeholders.Warnings(Rules), .. file.Warnings]);
        Words = WithinLimits(() => Determinizer.Run(Automaton, limit));

        if (!Words.States.Any(state => state.Arcs.Any(arc => Words.States[arc.To].IsFinal)))
        {
            var causes = string.Concat(file.Warnings.Take(1).Select(warning => $", because of {warning}"));
            throw new GrammarException(new Place(source, 1, 1), $"no public rule matches any words{causes}");
        }

        if (Rules.Any(rule => rule.Name == BuiltInRules.Courtesy))
            ownCourtesies = WithinLimits(() => Determinizer.Run(CourtesiesOf(Rules, Lexicon, limit), limit));
    }

    /// <summary>
    /// What is allowed and is probably a mistake, each with its place: an entry of a list that cannot be said and is left out, an
    /// empty list, or a tag that seems to be meant as a list.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The names of its public rules, in their order.</summary>
    public IReadOnlyList<string> Intents { get; }

    internal Lexicon Lexicon { get; }

    internal IReadOnlyList<Rule> Rules { get; }

    internal RuleAutomaton Automaton { get; }

    internal WordGraph Words { get; }

    internal IEnumerable<string> Vocabulary => Words.Vocabulary;

    /// <inheritdoc cref="Decoding.DictationStates"/>
    internal HashSet<int> DictationStates => field ??= Decoding.DictationStates.Of(this);

    /// <summary>What may be said before, between and after commands.</summary>
    internal WordGraph Courtesies => ownCourtesies ?? DefaultCourtesies.Value;

    /// <summary>Compiles a grammar from its text, which cannot refer to files.</summary>
    /// <param name="text">JSGF or SRGS XML.</param>
    /// <param name="lexicon">Your own pronunciations, if any.</param>
    /// <exception cref="GrammarException">The text has a fault.</exception>
    /// <exception cref="ReadbackException">The grammar is too large.</exception>
    public static Grammar Parse(string text, Lexicon? lexicon = null) => Parse(text, lexicon, GraphLimit.Full);

    /// <summary>Compiles a grammar from a file, and from those that it imports.</summary>
    /// <param name="path">A file of JSGF or SRGS XML.</param>
    /// <param name="lexicon">Your own pronunciations, if any.</param>
    /// <exception cref="GrammarException">The text has a fault.</exception>
    /// <exception cref="ReadbackException">The file cannot be read, or the grammar is too large.</exception>
    public static Grammar Load(string path, Lexicon? lexicon = null) =>
        new(() => RuleFile.Load(path), path, lexicon, GraphLimit.Full);

    /// <summary>Phrases that it holds, in words as they are said: for a page of help, or for tests.</summary>
    /// <param name="intent">One of <see cref="Intents"/>, or null for each of them in turn.</param>
    /// <param name="count">The most phrases of one intent. They are all different, so there may be fewer.</param>
    /// <param name="seed">The same seed gives the same phrases.</param>
    /// <returns>Texts that <see cref="Match"/> takes, with "something" for <c>&lt;GARBAGE&gt;</c>.</returns>
    /// <exception cref="ArgumentException">The grammar has no such intent.</exception>
    public IReadOnlyList<string> SamplePhrases(string? intent = null, int count = 3, int seed = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        if (intent is not null && !Intents.Contains(intent))
            throw new ArgumentException($"the grammar has no intent '{intent}'", nameof(intent));
        var phrases =
            from rule in Intents.Index()
            where intent is null || rule.Item == intent
            from words in PhraseSampler.Draw(this, rule.Index, count, new Random(seed + rule.Index))
            select PhraseSampler.TextOf(words);
        return [.. phrases.Distinct()];
    }

    /// <summary>The grammar as one JSGF text that needs no other file.</summary>
    public override string ToString() => JsgfWriter.Write(Rules);

    internal static Grammar Parse(string text, Lexicon? lexicon, GraphLimit limit)
    {
        ArgumentNullException.ThrowIfNull(text);
        return new Grammar(() => RuleFile.Parse(text, Unnamed), Unnamed, lexicon, limit);
    }

    /// <summary>
    /// What some words mean. Null if the grammar does not hold them, or a script fails, which must not be obeyed.
    /// </summary>
    /// <param name="spoken">What the slots are to take for each word, which differs only for garbage.</param>
    internal Meaning? Interpret(IReadOnlyList<string> words, IReadOnlyList<string>? spoken = null)
    {
        try
        {
            return PhraseInterpreter.Interpret(Automaton, words, spoken ?? words);
        }
        catch (GrammarException)
        {
            return null;
        }
    }

    /// <summary>Whether a rule is listened for, or some other rule refers to it.</summary>
    internal bool Uses(string name) => name == BuiltInRules.Courtesy
        || Rules.Any(rule => (rule.IsPublic && rule.Name == name) || rule.Body.References().Exists(use => use.Name == name));

    /// <summary>The alternatives in a text such as "computer | hey copilot".</summary>
    internal static string[] WakePhrasesIn(string? text) =>
        text?.Split('|', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [];

    /// <summary>The lines of the user's lexicon that it takes to say these commands the same way elsewhere.</summary>
    internal string OwnPronunciations(string? wakePhrase) => string.Concat(
        from word in Vocabulary.Concat(Courtesies.Vocabulary).Concat(WakePhrasesIn(wakePhrase).SelectMany(WordsOf))
            .SelectMany(Lexicon.OwnEntriesFor).Distinct()
        from phonemes in Lexicon.Find(word)
        select $"{word} {string.Join(' ', phonemes)}\n");

    /// <summary>Some rules, with the one for courtesies as their only intent.</summary>
    private static RuleAutomaton CourtesiesOf(IReadOnlyList<Rule> rules, Lexicon lexicon, GraphLimit limit)
    {
        var all = rules.Append(BuiltInRules.Get(BuiltInRules.Courtesy)).DistinctBy(rule => rule.Name);
        return new RuleAutomaton(
            [.. all.Select(rule => rule with { IsPublic = rule.Name == BuiltInRules.Courtesy })], lexicon, limit);
    }

    /// <summary>A phrase that the lexicon has whole is one word.</summary>
    private string[] WordsOf(string phrase) => Lexicon.Overrides(Lexicon.Joined(phrase))
        ? [Lexicon.Joined(phrase)]
        : phrase.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private T WithinLimits<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (GraphTooLargeException error)
        {
            throw new ReadbackException($"{source}: {error.Message}", error);
        }
        catch (InsufficientExecutionStackException)
        {
            throw Expansion.TooDeep(new Place(source, 1, 1));
        }
    }
}
