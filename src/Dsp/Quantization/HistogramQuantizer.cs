namespace Readback.Dsp;

/// <summary>
/// Maps each coefficient to the cell that its rank among recent speech falls in (Wan and Lee 2006). Adds no delay.
/// Ranking and admitting are apart, so that a gate can keep silence out of the window, and take its time to decide.
/// </summary>
internal sealed class HistogramQuantizer
{
    private readonly Codebook codebook;
    private readonly MovingWindow[] windows = [.. Enumerable.Range(0, Cepstrum.Coefficients).Select(_ => new MovingWindow())];

    /// <param name="prior">Typical frames to fill the window with, so that the first word has something to rank among.</param>
    public HistogramQuantizer(Codebook codebook, ReadOnlySpan<float> prior)
    {
        this.codebook = codebook;
        for (var at = 0; at < prior.Length; at += windows.Length)
            Admit(prior.Slice(at, windows.Length));
    }

    public void Quantize(ReadOnlySpan<float> frame, Span<byte> cells)
    {
        for (var i = 0; i < windows.Length; i++)
            cells[i] = codebook.CellAt(Rank(i, frame[i]));
    }

    /// <inheritdoc cref="MovingWindow.Rank"/>
    public float Rank(int coefficient, float value) => windows[coefficient].Rank(value);

    public void Admit(ReadOnlySpan<float> frame)
    {
        for (var i = 0; i < windows.Length; i++)
            windows[i].Push(frame[i]);
    }
}
