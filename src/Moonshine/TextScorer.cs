namespace Readback.Moonshine;

/// <summary>
/// Scores one text by teacher forcing. The model writes capitals and punctuation, which a grammar lacks. So a token counts in any
/// case, punctuation is left out of the sum, and a word is written with a capital where the model expects one.
/// </summary>
internal sealed class TextScorer(Vocabulary vocabulary, string[] words)
{
    private const float MinProbability = 1e-12f;

    /// <summary>The tokens of each word, with the capitals that any sentence has.</summary>
    public int[][] Spell() => [.. words.Select((word, i) => vocabulary.Encode(i == 0 || word == "i" ? Capitalized(word) : word))];

    /// <param name="predict">Gives the probabilities of the token that follows each of some.</param>
    /// <returns>The log-probability of each word, and of the ending.</returns>
    public float[] Score(Func<int[], float[][]> predict)
    {
        var spelled = Spell();
        var predictions = predict(Framed(spelled));
        var starts = StartsOf(spelled);
        int[][] expected = [.. words.Select((word, i) => Likelier(spelled[i], word, predictions[starts[i]]))];
        if (!expected.SequenceEqual(spelled))
            (predictions, starts) = (predict(Framed(expected)), StartsOf(expected));

        var ending = vocabulary.Endings.Sum(id => predictions[^2][id]) * predictions[^1][Vocabulary.End];
        return
        [
            .. expected.Select((tokens, i) => tokens.Select((id, k) => Log(ProbabilityOf(id, predictions[starts[i] + k]))).Sum()),
            Log(ending),
        ];
    }

    private static string Capitalized(string word) => word is "" ? word : char.ToUpperInvariant(word[0]) + word[1..];

    private static float Log(float probability) => MathF.Log(Math.Clamp(probability, MinProbability, 1));

    private static int[] StartsOf(int[][] spelled) => [.. spelled.Select((_, i) => spelled.Take(i).Sum(tokens => tokens.Length))];

    private int[] Framed(int[][] spelled) => [Vocabulary.Start, .. spelled.SelectMany(tokens => tokens), vocabulary.FullStop];

    /// <summary>"John" is one token and "john" is two, so the first token tells which way the model would write a word.</summary>
    private int[] Likelier(int[] own, string word, float[] next) =>
        new[] { own, vocabulary.Encode(Capitalized(word)), vocabulary.Encode(word.ToUpperInvariant()) }
            .DistinctBy(tokens => vocabulary.InAnyCase(tokens[0]).First())
            .MaxBy(tokens => vocabulary.InAnyCase(tokens[0]).Sum(id => next[id]))!;

    /// <summary>Digits may also be written with spaces between them.</summary>
    private float ProbabilityOf(int token, float[] next)
    {
        var skipped = vocabulary.Punctuation.Contains(token)
            ? 0
            : vocabulary.Punctuation.Sum(id => next[id]) + (vocabulary.IsDigit(token) ? next[vocabulary.Space] : 0);
        return vocabulary.InAnyCase(token).Sum(id => next[id]) / Math.Max(1 - skipped, 1e-4f);
    }
}
