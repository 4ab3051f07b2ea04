using Readback.Decoding;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>What was really said in a scene, which labels the hypotheses.</summary>
/// <param name="spoken">The main talker's words, in the scene's frames.</param>
internal sealed class Reference(IReadOnlyList<AlignedWord> spoken, Grammar grammar)
{
    /// <summary>
    /// Whether its commands are exactly what was said in that breath, but for courtesies, and for a last command that is yet to
    /// come. Words after the decision count too, although the recogniser could not hear them.
    /// </summary>
    public bool IsRight(Hypothesis hypothesis) =>
        BreathOf(hypothesis) is [_, ..] breath
            && Matches(Texts(breath), CommandsOf(hypothesis), hypothesis.End < breath[^1].Start);

    /// <summary>
    /// Whether a word was said there, and covers no other that was. A courtesy or an article need not have been said.
    /// </summary>
    private bool IsRight(WordHypothesis word, Hypothesis hypothesis) =>
        !Missed(spoken, hypothesis).Any(said => said.Middle >= word.Start && said.Middle < word.End)
        && (word.IsCourtesy || Articles.Include(word.Text) || spoken.Any(said => IsSame(word, said)));

    /// <summary>
    /// The words of a wrong hypothesis at which that may show: the wrong ones, and those beside a word that it lacks.
    /// </summary>
    public WordHypothesis[] Culprits(Hypothesis hypothesis)
    {
        var words = hypothesis.Words;
        var besideMissed = Missed(BreathOf(hypothesis), hypothesis).SelectMany(said => (WordHypothesis?[])
            [words.LastOrDefault(word => word.Start <= said.Middle), words.FirstOrDefault(word => word.End > said.Middle)]);
        WordHypothesis[] culprits =
            [.. words.Where(word => !IsRight(word, hypothesis)).Concat(besideMissed.OfType<WordHypothesis>())];
        return culprits is [] ? words : culprits;
    }

    /// <summary>What is wrong with a wrong hypothesis. Only the grammar's writer knows whether it is an opposite.</summary>
    public Fault FaultOf(Hypothesis hypothesis)
    {
        var (breath, commands) = (BreathOf(hypothesis), CommandsOf(hypothesis));
        var own = Array.FindAll(hypothesis.Words, word => !word.IsCourtesy && !Articles.Include(word.Text));
        var wrong = own.Count(word => !IsRight(word, hypothesis));
        var isShort = Wording.WithoutArticles(Texts(breath)).Count() <= own.Length;
        var whollyWrong = breath is [_, ..] && isShort ? Fault.UnknownCommand : Fault.Unrelated;
        if (breath is [] || wrong == own.Length)
            return whollyWrong;
        var beginnings = Enumerable.Range(1, Math.Max(0, commands[^1].Length - 1)).Select(words => commands[^1][..words]);
        if (beginnings.Any(beginning => Matches(Texts(breath), [.. commands[..^1], beginning], mayGoOn: false)))
            return Fault.Incomplete;
        var isAllWithin = Missed(breath, hypothesis).All(said => said.End > own[0].Start && said.Middle <= own[^1].End);
        return 2 * wrong > own.Length ? whollyWrong : isAllWithin ? Fault.UnknownWord : Fault.OtherWords;
    }

    private static string[] Texts(AlignedWord[] words) => Array.ConvertAll(words, word => word.Text);

    private static string[][] CommandsOf(Hypothesis hypothesis) =>
        [.. hypothesis.Commands.Select(words => Wording.WithoutArticles(words.Select(word => word.Text)).ToArray())];

    private static IEnumerable<AlignedWord> Missed(IEnumerable<AlignedWord> words, Hypothesis hypothesis) =>
        words.Where(said => !Articles.Include(said.Text) && !hypothesis.Words.Any(heard => IsSame(heard, said)));

    private static bool IsSame(WordHypothesis heard, AlignedWord said) =>
        heard.Start < said.End && said.Start < heard.End && SoundSame(heard.Text, said.Text);

    private static bool SoundSame(string first, string second) => Wording.AreSame(first, second) || AreHomophones(first, second);

    private static bool AreHomophones(string first, string second) => first == second
        || Lexicon.English.Find(first).Any(one => Lexicon.English.Find(second).Any(other =>
            Phoneme.PhonesOf(one).AsSpan().SequenceEqual(Phoneme.PhonesOf(other))));

    /// <summary>What is left when some words have been said; null if they were not.</summary>
    private static string[]? After(string[] said, string[] words) => (said, words) switch
    {
        ([var first, ..], _) when Articles.Include(first) => After(said[1..], words),
        (_, []) => said,
        ([var first, ..], [var word, ..]) when SoundSame(first, word) => After(said[1..], words[1..]),
        _ => null,
    };

    private AlignedWord[] BreathOf(Hypothesis hypothesis)
    {
        var words = spoken.ToList();
        var first = words.FindIndex(word => word.End > hypothesis.Start);
        var last = words.FindLastIndex(word => word.Start < hypothesis.End);
        if (first < 0 || last < first)
            return [];
        while (first > 0 && words[first].Start - words[first - 1].End < EndpointRule.BreathFrames)
            first--;
        while (last < words.Count - 1 && words[last + 1].Start - words[last].End < EndpointRule.BreathFrames)
            last++;
        return [.. words[first..(last + 1)]];
    }

    private bool Matches(string[] said, string[][] commands, bool mayGoOn) =>
        (commands.Length == 0 && (said.Length == 0 || (mayGoOn && grammar.Interpret(said) is not null)))
        || (commands.Length > 0 && After(said, commands[0]) is { } rest && Matches(rest, commands[1..], mayGoOn))
        || AfterCourtesy(said, 0).Any(others => Matches(others, commands, mayGoOn));

    private IEnumerable<string[]> AfterCourtesy(string[] said, int state) =>
        grammar.Courtesies.States[state].Arcs.Where(arc => said.Length > 0 && AreHomophones(arc.Word, said[0])).SelectMany(arc =>
            AfterCourtesy(said[1..], arc.To).Concat(grammar.Courtesies.States[arc.To].IsFinal ? [said[1..]] : []));
}
