namespace Readback.Benchmarks;

/// <summary>
/// Split vector quantisation in 44 bits a frame: 6 for each pair of cepstra, 8 for the level.
/// </summary>
internal sealed class SplitQuantizer(IReadOnlyList<float[]> frames)
{
    private static readonly Range[] Parts = [0..1, 1..3, 3..5, 5..7, 7..9, 9..11, 11..13];

    private readonly Codewords[] books =
        Cores.Map(Parts, part => new Codewords([.. frames.Select(frame => frame[part])], part.Start.Value == 0 ? 256 : 64));

    /// <param name="count">How many indices there are: a power of two.</param>
    public static int WithBitErrors(int index, int count, double bitErrorRate, Random random)
    {
        for (var bit = 1; bit < count; bit *= 2)
            index ^= random.Chance(bitErrorRate) ? bit : 0;
        return index;
    }

    /// <summary>Replaces values by the codewords that arrive for them.</summary>
    public void Transmit(Span<float> values, double bitErrorRate, Random random)
    {
        for (var at = 0; at < values.Length; at += Cepstrum.Coefficients)
        {
            foreach (var (part, book) in Parts.Zip(books))
            {
                var cell = WithBitErrors(book.Nearest(values[at..][part]), book.Means.Length, bitErrorRate, random);
                book.Means[cell].CopyTo(values[at..][part]);
            }
        }
    }
}
