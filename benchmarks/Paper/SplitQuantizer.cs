namespace Readback.Benchmarks;

/// <summary>
/// Split vector quantisation in 44 bits a frame: 6 for each pair of cepstra, 8 for the level.
/// </summary>
internal sealed class SplitQuantizer(IReadOnlyList<float[]> frames)
{
    private static readonly Range[] Parts = [0..1, 1..3, 3..5, 5..7, 7..9, 9..11, 11..13];

    private readonly Codewords[] books =
        Cores.Map(Parts, part => new Codewords([.. frames.Select(frame => frame[part])], part.Start.Value == 0 ? 256 : 64));

    /// <summary>Replaces values by their codewords, and writes each cell's variance, which ECIVQ decodes with.</summary>
    public void Apply(Span<float> values, Span<float> variances)
    {
        for (var at = 0; at < values.Length; at += Cepstrum.Coefficients)
        {
            foreach (var (part, book) in Parts.Zip(books))
            {
                var cell = book.Nearest(values[at..][part]);
                book.Means[cell].CopyTo(values[at..][part]);
                book.Variances[cell].CopyTo(variances[at..][part]);
            }
        }
    }
}
