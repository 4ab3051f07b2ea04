using Readback.Decoding;

namespace Readback.Speech.Recognition;

/// <summary>
/// Gives each written token the time and confidence of the words that were heard for it. Most are heard as they are written, and
/// those pair up as a longest common subsequence. The rest, such as a wildcard, share the words that lie between.
/// </summary>
internal static class WordAlignment
{
    /// <param name="origin">Where the phrase's audio begins.</param>
    public static List<RecognizedWordUnit> Align(Token[] tokens, VoiceCommand command, TimeSpan origin)
    {
        var heard = command.Words.ToArray();
        var units = new List<RecognizedWordUnit>();
        var next = 0;
        foreach (var (token, word) in Pairs(tokens, heard).Append((tokens.Length, heard.Length)))
        {
            var (unpaired, between) = (tokens[units.Count..token], heard[next..word]);
            var gapStart = next > 0 ? heard[next - 1].End : command.Start;
            var gapEnd = word < heard.Length ? heard[word].Start : command.End;
            foreach (var (index, one) in unpaired.Index())
                Add(one, between[(index * between.Length / unpaired.Length)..((index + 1) * between.Length / unpaired.Length)]);
            if (token < tokens.Length)
                Add(tokens[token], [heard[word]]);
            next = word + 1;

            void Add(Token one, RecognizedWord[] own)
            {
                var (start, end) = own.Length > 0 ? (own[0].Start, own[^1].End) : (gapStart, gapEnd);
                units.Add(new RecognizedWordUnit(
                    one.Shown,
                    own.Where(some => !some.IsGuess).Select(some => some.Confidence).DefaultIfEmpty(command.Confidence).Min(),
                    one.Pronunciation,
                    one.Text,
                    DisplayAttributes.OneTrailingSpace,
                    start - origin,
                    end > start ? end - start : TimeSpan.Zero));
            }
        }

        return units;
    }

    private static IEnumerable<(int Token, int Word)> Pairs(Token[] tokens, RecognizedWord[] heard)
    {
        var written = Array.ConvertAll(tokens, token => Tokens.Fold(token.Text));
        var said = Array.ConvertAll(heard, word => word.IsGuess ? null : Tokens.Fold(word.Text));
        var common = new int[written.Length + 1, said.Length + 1];
        for (var i = written.Length - 1; i >= 0; i--)
        {
            for (var j = said.Length - 1; j >= 0; j--)
                common[i, j] = written[i] == said[j] ? common[i + 1, j + 1] + 1 : Math.Max(common[i + 1, j], common[i, j + 1]);
        }

        for (var (i, j) = (0, 0); i < written.Length && j < said.Length;)
        {
            if (written[i] == said[j])
                yield return (i++, j++);
            else
                (i, j) = common[i + 1, j] >= common[i, j + 1] ? (i + 1, j) : (i, j + 1);
        }
    }
}
